// Every reason for which bloatd drops something. docs/limits.md has a row for each.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "bloat/codec/types.hpp"

namespace bloat::daemon {

/// The daemon's own reasons, which follow the codec's Outcomes. To add one, add its name below too.
enum class Drop : std::uint8_t {
  reassembly_timeout = outcome_count,  ///< The rest of a fragmented packet did not come in time.
  unknown_peer,                        ///< From nobody that is configured.
  source_not_allowed,                  ///< From a peer, but outside its allowed-ips.
  unauthenticated,                     ///< Not protected by the key.
  replayed,                            ///< A DTLS record that was seen before.
  handshake_failed,                    ///< A DTLS handshake, as with a wrong key.
  wrong_mode,                          ///< From a TAP end to a TUN end, or the reverse.
  no_peer,                             ///< No peer takes the destination.
  peer_not_ready,                      ///< The peer has no address or no session yet.
  routing_loop,                        ///< Our own carrier packet came into the tunnel.
  bad_offload,                         ///< The device gave a packet that cannot be split.
  not_for_us,                          ///< Flooded, and for another node.
  redirect,                            ///< An ICMP redirect, which means nothing in a tunnel.
  mtu_shrank,                          ///< Cut for an MTU that the path no longer has.
  device_overflow,                     ///< The device's queue was full before we could read it.
  link_down,
  link_busy,  ///< The link's queue stayed full.
  send_failed,
  receive_overflow,  ///< The kernel dropped it before we could read it.
  device_write_failed,
  bad_udp_checksum,  ///< The kernel dropped it for the checksum of its UDP header.
  vlan_not_allowed,  ///< In a VLAN that the peer's `vlans` leave out.
  hop_limit,         ///< It was to be relayed, but its TTL had run out.
  flood_limit,       ///< Its sender floods more than a relay passes on.
  looped,            ///< A flood that has come round a loop.
};

inline constexpr auto own_drop_names = std::to_array<std::string_view>({
    "reassembly_timeout",
    "unknown_peer",
    "source_not_allowed",
    "unauthenticated",
    "replayed",
    "handshake_failed",
    "wrong_mode",
    "no_peer",
    "peer_not_ready",
    "routing_loop",
    "bad_offload",
    "not_for_us",
    "redirect",
    "mtu_shrank",
    "device_overflow",
    "link_down",
    "link_busy",
    "send_failed",
    "receive_overflow",
    "device_write_failed",
    "bad_udp_checksum",
    "vlan_not_allowed",
    "hop_limit",
    "flood_limit",
    "looped",
});

/// Drops run from `first_drop` up to, but not including, `drop_limit`.
inline constexpr auto first_drop = static_cast<std::size_t>(Outcome::pending) + 1;
inline constexpr std::size_t drop_limit = outcome_count + own_drop_names.size();
static_assert(static_cast<std::size_t>(Drop::looped) + 1 == drop_limit);

/// For any Outcome but ok and pending.
constexpr Drop as_drop(Outcome outcome) { return static_cast<Drop>(outcome); }

inline std::string_view to_string(Drop reason) {
  const auto index = static_cast<std::size_t>(reason);
  return index < outcome_count ? bloat::to_string(static_cast<Outcome>(reason))
                               : own_drop_names[index - outcome_count];
}

class DropCounters {
 public:
  void count(Drop reason, std::uint64_t n = 1) { counts_[static_cast<std::size_t>(reason)] += n; }
  std::uint64_t operator[](Drop reason) const { return counts_[static_cast<std::size_t>(reason)]; }

  /// Calls `visit(reason, count)` for every reason.
  template <class Visit>
  void for_each(Visit visit) const {
    for (std::size_t i = first_drop; i < drop_limit; ++i) visit(static_cast<Drop>(i), counts_[i]);
  }

 private:
  std::array<std::uint64_t, drop_limit> counts_{};
};

}  // namespace bloat::daemon
