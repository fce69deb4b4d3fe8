// OSPF, in version 2 (RFC 2328) and version 3 (RFC 5340).
#pragma once

#include "bloat/packet/octet_view.hpp"

namespace bloat {

struct OspfView : OctetView {
  static constexpr std::uint8_t hello = 1, description = 2, request = 3, update = 4,
                                acknowledgement = 5;

  Field8 version = u8(0);
  bool is_v3 = version == 3;
  Field8 type = u8(1);
  Field16 length = u16(2);
  Field<IpAddress> router_id = ipv4(4);
  Field<IpAddress> area = ipv4(8);
  Field16 checksum = u16(12);
  Field16 authentication = u16(14);  ///< Only in version 2.
  Field8 instance = u8(14);          ///< Only in version 3.
  OctetView body = part(0, length).part(is_v3 ? 16 : 24);
};

struct OspfHelloView : OctetView {
  bool is_v3 = false;

  Field<IpAddress> network_mask = ipv4(0);  ///< Only in version 2.
  Field32 interface_id = u32(0);            ///< Only in version 3.
  Field8 priority = u8(is_v3 ? 4 : 7);
  Field32 options = is_v3 ? unsigned_of(5, 3) : unsigned_of(6, 1);
  Field16 hello_interval = u16(is_v3 ? 8 : 4);
  Field32 dead_interval = is_v3 ? unsigned_of(10, 2) : u32(8);
  Field<IpAddress> designated_router = ipv4(12);
  Field<IpAddress> backup_router = ipv4(16);
  OctetView neighbors = part(20);
};

struct OspfDescriptionView : OctetView {
  bool is_v3 = false;

  Field16 mtu = u16(is_v3 ? 4 : 0);
  Field8 flags = u8(is_v3 ? 7 : 3);
  Field32 sequence = u32(is_v3 ? 8 : 4);
  OctetView lsa_headers = part(is_v3 ? 12 : 8);
};

/// A link-state advertisement. A request has its type, id and router in the same places.
struct LsaView : OctetView {
  static constexpr std::size_t request_size = 12, header_size = 20;
  static constexpr std::uint8_t router = 1, network = 2, summary = 3, border_summary = 4,
                                external = 5, nssa = 7;

  bool is_v3 = false;

  Field16 age = u16(0).bits(0, 15);
  Field16 type = u16(2).bits(0, is_v3 ? 16 : 8);
  Field<IpAddress> id = ipv4(4);
  Field<IpAddress> advertising_router = ipv4(8);
  Field32 sequence = u32(12);
  Field16 checksum = u16(16);
  Field16 length = u16(18);
  OctetView body = part(0, length).part(header_size);
};

/// A link in a router LSA of version 2.
struct RouterLinkView : OctetView {
  Field<IpAddress> id = ipv4(0);
  Field<IpAddress> data = ipv4(4);
  Field8 type = u8(8);
  Field16 metric = u16(10);
  std::size_t length = 12 + std::size_t{4} * u8(9);
};

}  // namespace bloat
