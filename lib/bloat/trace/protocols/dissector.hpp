// What each file of this folder provides for its protocol, and what it may call.
#pragma once

#include "bloat/packet/ip.hpp"
#include "bloat/trace/protocols/field_writer.hpp"
#include "bloat/trace/protocols/line.hpp"

namespace bloat::trace {

/// How many packets inside one another are followed, beside the outermost.
inline constexpr unsigned max_inner_depth = 4;

/// The octets of one protocol, as far as they were captured, and what is known from around them.
struct Message : OctetView {
  std::size_t length = 0;      ///< As sent in this packet.
  bool is_partial = false;     ///< The capture, or a fragment, ends before the message does.
  bool is_stream = false;      ///< TCP carries it, so it may go on in the next segment.
  unsigned depth = 0;          ///< How many packets are around its own.
  const IpView* ip = nullptr;  ///< The packet that carries it, if that is IP.

  /// What follows a header of that size.
  [[nodiscard]] Message behind(std::size_t header_size) const {
    Message rest = *this;
    rest.octets = part(header_size).octets;
    rest.length -= std::min(length, header_size);
    return rest;
  }
  /// No more than a length field allows.
  [[nodiscard]] Message limited_to(std::size_t stated) const {
    Message first = *this;
    first.octets = part(0, stated).octets;
    first.length = std::min(length, stated);
    first.is_partial = size() < stated;
    return first;
  }
};

/// The packet in a tunnel. An Ethernet frame has the type bridged_ethernet.
struct InnerPacket {
  EtherType type{};
  Message message;
};

/// A function may be null if the protocol has nothing of that kind.
struct Dissector {
  std::string_view name;  ///< Of its member in a trace.
  void (*write_fields)(FieldWriter& out, const Message& message) = nullptr;
  void (*summarise)(Line& line, const Message& message) = nullptr;
  std::optional<InnerPacket> (*inner)(const Message& message) = nullptr;
};

// The protocols that have fields, or that lead to an inner packet.
extern const Dissector arp_dissector, bgp_dissector, dhcp_dissector, dhcpv6_dissector,
    dns_dissector, ethernet_in_ip_dissector, geneve_dissector, gre_dissector, http_dissector,
    icmp_dissector, icmpv6_dissector, igmp_dissector, ipip_dissector, lacp_dissector,
    lldp_dissector, llmnr_dissector, mdns_dissector, mpls_dissector, ntp_dissector, ospf_dissector,
    otv_dissector, pppoe_dissector, stp_dissector, tls_dissector, vrrp_dissector, vxlan_dissector,
    vxlan_gpe_dissector;
// The protocols that have only lines.
extern const Dissector bfd_dissector, bfd_lag_dissector, bfd_multihop_dissector, cdp_dissector,
    dtp_dissector, eapol_dissector, eigrp_dissector, esp_dissector, esp_in_udp_dissector,
    ftp_dissector, hsrp_dissector, ike_dissector, ldp_dissector, loopback_test_dissector,
    mac_control_dissector, pim_dissector, pptp_dissector, radius_dissector, rip_dissector,
    ripng_dissector, rtsp_dissector, sctp_dissector, sip_dissector, smtp_dissector, ssh_dissector,
    syslog_dissector, tftp_dissector, vtp_dissector, whois_dissector;

// dispatch.cpp chooses the dissector for a message. Each function returns null if there is none.

const Dissector* dissector_for(EtherType type);
/// For an 802.3 frame. It takes the LLC header, and any SNAP header, off `message`.
const Dissector* dissector_behind_llc(Message& message);
const Dissector* dissector_for(Protocol protocol);
const Dissector* dissector_for(const UdpView& udp);
const Dissector* dissector_for(const TcpView& tcp);
/// HTTP and TLS are also recognised on any other port, for their fields.
const Dissector* dissector_for_content(Bytes tcp_payload);

/// The payload of the IP packet `ip`, which was read from `packet`.
Message payload_of(const IpView& ip, const Message& packet);
/// Takes an authentication header (RFC 4302) off `message`, and returns the protocol behind it.
Protocol skip_authentication(Message& message);
/// The payload of the UDP datagram or the TCP segment that is `message`.
Message payload_of(const UdpView& udp, const Message& message);
Message payload_of(const TcpView& tcp, const Message& message);

/// Writes a packet that is inside another as the group `name`: its headers, then its protocols.
void write_inner_packet(FieldWriter& out, std::string_view name, InnerPacket packet);

/// Continues a line with a packet that is inside another.
void summarise_inner(Line& line, InnerPacket packet);

}  // namespace bloat::trace
