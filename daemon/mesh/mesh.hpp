#pragma once

#include "daemon/mesh/direct_paths.hpp"
#include "daemon/mesh/introducer.hpp"

namespace bloat::daemon {

/// Direct paths, as the tunnel sees them. A daemon is an Introducer if it relays with keys, and has
/// DirectPaths for each peer that it trusts as one.
class Mesh {
 public:
  explicit Mesh(const DirectPaths::Context& context);

  /// The peer that takes `packet` in place of `hub`, if any.
  Peer* shortcut(const Peer& hub, const Layers& packet, Time now);
  /// The peer whose rights count for a packet from `from`: its hub if it has been introduced, and
  /// else itself. Null if it may not send the packet.
  Peer* vouch(Peer& from, const Layers& packet, Time now);
  void note_relayed(Peer& from, const Peer& to, const Layers& packet, Time now);

  void take(Peer& peer, const Notice& notice, Time now);
  void tick(Time now);

  /// As DirectPaths::for_each(), for all hubs.
  template <class Visit>
  void for_each_site(Visit visit) const {
    for (const auto& [hub, paths] : hubs_) paths.for_each(visit);
  }

 private:
  DirectPaths* paths_of(const Peer& hub);

  DirectPaths::Context context_;
  std::optional<Introducer> introducer_;
  std::map<PeerId, DirectPaths> hubs_;
};

}  // namespace bloat::daemon
