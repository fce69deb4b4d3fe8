#pragma once

#include <optional>

#include "bloat/codec/types.hpp"
#include "bloat/packet/ethernet.hpp"
#include "common/config/settings.hpp"

namespace bloat::daemon {

struct IpHeader {
  IpAddress source;
  IpAddress destination;
  Protocol protocol{};  ///< In IPv6, the first next header.
  std::uint8_t traffic_class = 0;
  std::uint8_t hop_limit = 0;
  std::uint16_t id = 0;  ///< In IPv6, the low part of the flow label.
  Bytes payload;         ///< Empty in any fragment but the first.
};

/// As much of a packet as it takes to decide where it goes. Either part may be missing.
struct Headers {
  std::optional<EthernetFrame> ethernet;
  std::optional<IpHeader> ip;
};

constexpr Layer layer_of(Mode mode) { return mode == Mode::tap ? Layer::ethernet : Layer::ip; }

Headers read_headers(Bytes packet, Layer layer);

/// Multicast, or IPv4's reserved range, which holds its broadcast address.
inline bool is_group(const IpAddress& address) {
  return address.octets()[0] >= (address.is_v6() ? 0xff : 0xe0);
}
inline bool is_host(const IpAddress& address) {
  return !is_group(address) && !address.is_unspecified();
}

/// The first octet of an ICMP or ICMPv6 message.
std::optional<std::uint8_t> icmp_type(const IpHeader& header);

/// Writes `header` without options, for `payload_size` octets, and returns the part of `out` that
/// it took. `out` must have room for an IPv6 header.
Bytes write_ip_header(const IpHeader& header, std::size_t payload_size, MutableBytes out);

}  // namespace bloat::daemon
