// Chains the views of a packet's link and network layers.
#pragma once

#include "bloat/packet/arp.hpp"
#include "bloat/packet/ethernet.hpp"
#include "bloat/packet/ip.hpp"

namespace bloat {

/// The views of one packet. `ip` leads on to those of TCP, UDP and ICMP.
struct Layers {
  std::optional<EthernetFrame> ethernet;
  std::optional<ArpView> arp;
  std::optional<IpView> ip;
  /// The packet claims to be IP or ARP, but its header is cut short or invalid, so nothing can be
  /// said of its addresses.
  bool is_malformed = false;
};

/// Finds IP and ARP wherever some host would: behind any mix of VLAN tags and SNAP headers, and
/// whatever an 802.3 length says. It allocates nothing, and the result points into `packet`.
Layers dissect(Bytes packet, bool has_ethernet);

}  // namespace bloat
