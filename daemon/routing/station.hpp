// What a frame says about its sender and its VLAN.
#pragma once

#include "bloat/packet/dissect.hpp"

namespace bloat::daemon {

/// A MAC in one VLAN. The same MAC may be at another site in another VLAN, as with VRRP.
struct Station {
  MacAddress mac;
  std::uint16_t vlan = 0;        ///< 0 for none.
  std::uint16_t inner_vlan = 0;  ///< With stacked tags.

  /// Tags that hold only a priority name no VLAN.
  static Station in(const EthernetFrame& frame, const MacAddress& mac) {
    Station station{mac};
    for (std::size_t i = 0; i < frame.tag_count() && station.inner_vlan == 0; ++i) {
      (station.vlan == 0 ? station.vlan : station.inner_vlan) = frame.tag(i).id();
    }
    return station;
  }
  static Station source_of(const EthernetFrame& frame) { return in(frame, frame.header.source); }
  static Station destination_of(const EthernetFrame& frame) {
    return in(frame, frame.header.destination);
  }

  bool operator==(const Station&) const = default;
};

/// Whether a sender on a TAP link may use the IP or ARP source of a frame. `is_restricted` says
/// that it has allowed-ips, and `owns` whether an address is its own, another's, or nobody's.
template <class Owns>
bool may_use_source(const Layers& frame, bool is_restricted, Owns owns) {
  if (frame.is_malformed) return !is_restricted;
  if (!frame.ip && !frame.arp) return true;
  const IpAddress source = frame.ip ? frame.ip->source() : frame.arp->sender();
  // DHCP and neighbour discovery use these before a host has an address of its own.
  if (source.is_unspecified() || (source.is_v6() && source.is_link_local())) return true;
  return std::optional<bool>(owns(source)).value_or(!is_restricted);
}

}  // namespace bloat::daemon
