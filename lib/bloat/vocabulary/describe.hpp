// The steps of describe_ipv4(), for those who describe packets that it refuses.
#pragma once

#include "bloat/packet/ethernet.hpp"
#include "bloat/packet/ip.hpp"
#include "bloat/vocabulary/datagram.hpp"

namespace bloat::vocabulary {

// These copy a header's fixed fields, but not its options and lengths. An IP header becomes that
// of an unfragmented packet. Only UDP's checksum is copied, since it says whether there is one.
void copy_fields(const Ipv4View& view, IpHeader& ip);
void copy_fields(const TcpView& view, TcpHeader& tcp);
void copy_fields(const UdpView& view, UdpHeader& udp);

/// Fills an empty list with a frame's tags. False if they are too many.
[[nodiscard]] bool copy_tags(const EthernetFrame& frame, VlanTags& tags);

}  // namespace bloat::vocabulary
