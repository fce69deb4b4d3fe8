// The notice options by which a hub and its sites arrange direct paths. docs/wire-format.md has the
// octets. Each read() gives nothing if the notice lacks the option, or if that is malformed.
#pragma once

#include "daemon/peers/peer.hpp"
#include "daemon/routing/station.hpp"
#include "daemon/signals/notice.hpp"

namespace bloat::daemon {

/// The most places at which a site may be looked for.
inline constexpr std::size_t max_candidates = 8;

/// From the hub: a piece of its roster.
struct RosterPiece {
  static constexpr std::size_t max_size = 512;

  std::uint32_t version = 0;
  std::uint32_t total = 0;
  std::uint32_t receiver = 0;  ///< The receiver's own place in the roster.
  std::uint32_t offset = 0;
  Bytes octets;

  [[nodiscard]] NoticeOptions write() const;
  static std::optional<RosterPiece> read(const Notice& notice);
};

/// From a site: how much of a roster it has.
struct RosterReceipt {
  std::uint32_t version = 0;
  std::uint32_t held = 0;

  [[nodiscard]] NoticeOptions write() const;
  static std::optional<RosterReceipt> read(const Notice& notice);
};

/// From a site: it would like a direct path to `site`, and has these addresses on its own LANs.
struct PathRequest {
  std::string site;
  std::vector<SocketAddress> local;

  [[nodiscard]] NoticeOptions write() const;
  static std::optional<PathRequest> read(const Notice& notice);
};

/// From the hub. Without a key: `site` has asked for a path, so the receiver should ask too.
struct Introduction {
  std::string site;
  std::optional<Key> key;
  std::vector<SocketAddress> local;      ///< As in the site's request.
  std::optional<SocketAddress> outside;  ///< Where the hub sees the site, unless that is no UDP.
  bool behind_same_nat = false;          ///< The hub sees both sites at one IP address.

  [[nodiscard]] NoticeOptions write() const;
  static std::optional<Introduction> read(const Notice& notice);
};

/// From a hub that switches: `station`, which the receiver sends to, is behind `site`.
struct StationHint {
  std::string site;
  Station station;

  [[nodiscard]] NoticeOptions write() const;
  static std::optional<StationHint> read(const Notice& notice);
};

void write_name(WriteCursor& out, std::string_view name);
/// Nothing unless the name is safe to show.
std::optional<std::string> read_name(ReadCursor& in);

/// CRC-32, to tell one roster or key from another.
std::uint32_t digest_of(Bytes octets);

}  // namespace bloat::daemon
