#pragma once

#include "daemon/carrier/carrier.hpp"
#include "daemon/mesh/path_state.hpp"
#include "daemon/mesh/site_directory.hpp"
#include "daemon/routing/forwarder.hpp"
#include "daemon/signals/signalling.hpp"
#include "daemon/system/aging_table.hpp"

namespace bloat::daemon {

/// A site's direct paths to the other sites of one hub. Each is a peer of its own, which takes the
/// hub's place for a packet while it is known to work. To the forwarders, all is still the hub's.
class DirectPaths {
 public:
  struct Context {
    const FixedSettings& settings;
    Peers& peers;
    Carrier& carrier;
    Signalling& signalling;
    const HostQueries& host;
  };

  explicit DirectPaths(const Context& context) : context_(context) {}

  /// For a notice from the hub.
  void take(Peer& hub, const Notice& notice, Time now);
  /// The peer that takes `packet` in place of the hub, if any.
  Peer* shortcut(const Layers& packet, Time now);
  /// Whether `site`, a peer that this hub has introduced, may send us `packet`.
  bool admits(const Peer& site, const Layers& packet, Time now);
  /// For a packet that the hub has brought.
  void note_relayed(const Layers& packet, Time now);

  void tick(Peer& hub, Time now);
  /// Ends every path.
  void close();

  /// Calls `visit(name, is_direct)` for each site that we talk to.
  template <class Visit>
  void for_each(Visit visit) const {
    for (const auto& [site, path] : paths_) {
      visit(path.name, path.state.is_usable());
    }
  }

 private:
  struct Path {
    // These two find the site again in the next roster.
    std::string name;
    std::uint32_t key_tag = 0;
    PathState state;
    PeerId peer{};
    /// The site's NAT, which is not probed before `probe_from`.
    std::optional<Location> nat;
    Time probe_from;
  };

  void take_piece(Peer& hub, const RosterPiece& piece, Time now);
  void take_introduction(Peer& hub, const Introduction& introduction, Time now);
  [[nodiscard]] const Site* site_behind(const Station& station, Time now) const;
  Path* path_to(const Site* site);
  void probe_nat(Peer& site, Path& path, Time now);
  void advance(Peer& hub, Path& path, Time now);
  void close(Path& path);

  Context context_;
  SiteDirectory directory_;
  std::map<const Site*, Path> paths_;
  AgingTable<Station, const Site*> stations_{4096, std::chrono::seconds(300)};
};

}  // namespace bloat::daemon
