// Which protocol follows which.
#include "bloat/packet/ethernet.hpp"
#include "bloat/packet/http.hpp"
#include "bloat/packet/tls.hpp"
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {
namespace {

struct Service {
  std::uint16_t port;
  const Dissector* dissector;
};

// Where both of a packet's ports are listed, the earlier entry wins.
constexpr auto udp_services = std::to_array<Service>({
    {53, &dns_dissector},       {5353, &mdns_dissector},       {69, &tftp_dissector},
    {67, &dhcp_dissector},      {68, &dhcp_dissector},         {520, &rip_dissector},
    {500, &ike_dissector},      {4500, &esp_in_udp_dissector}, {123, &ntp_dissector},
    {521, &ripng_dissector},    {546, &dhcpv6_dissector},      {547, &dhcpv6_dissector},
    {1645, &radius_dissector},  {1646, &radius_dissector},     {1812, &radius_dissector},
    {1813, &radius_dissector},  {3799, &radius_dissector},     {1985, &hsrp_dissector},
    {646, &ldp_dissector},      {3784, &bfd_dissector},        {4784, &bfd_multihop_dissector},
    {6784, &bfd_lag_dissector}, {6635, &mpls_dissector},       {5060, &sip_dissector},
    {514, &syslog_dissector},   {8472, &otv_dissector},        {4789, &vxlan_dissector},
    {6081, &geneve_dissector},  {4790, &vxlan_gpe_dissector},  {5355, &llmnr_dissector},
});
constexpr auto tcp_services = std::to_array<Service>({
    {25, &smtp_dissector},
    {43, &whois_dissector},
    {179, &bgp_dissector},
    {1723, &pptp_dissector},
    {22, &ssh_dissector},
    {21, &ftp_dissector},
    {80, &http_dissector},
    {8080, &http_dissector},
    {554, &rtsp_dissector},
    {8554, &rtsp_dissector},
    {53, &dns_dissector},
});

const Dissector* find_service(std::span<const Service> services, Port source, Port destination) {
  for (const auto& [port, dissector] : services) {
    if (source == Port{port} || destination == Port{port}) return dissector;
  }
  return nullptr;
}

}  // namespace

const Dissector* dissector_for(EtherType type) {
  switch (type) {
    case EtherType::arp:
    case EtherType::reverse_arp: return &arp_dissector;
    case EtherType::slow_protocols: return &lacp_dissector;
    case EtherType::mpls:
    case EtherType::mpls_multicast: return &mpls_dissector;
    case EtherType::eapol: return &eapol_dissector;
    case EtherType::pppoe_discovery:
    case EtherType::pppoe_session: return &pppoe_dissector;
    case EtherType::mac_control: return &mac_control_dissector;
    case EtherType::loopback_test: return &loopback_test_dissector;
    case EtherType::lldp: return &lldp_dissector;
    default: return nullptr;
  }
}

const Dissector* dissector_behind_llc(Message& message) {
  constexpr std::uint32_t stp_header = 0x424203;
  constexpr std::uint64_t cisco_header = 0xaaaa03'00000c'0000;  // SNAP, without the protocol.
  if (message.unsigned_of(0, 3) == stp_header) {
    message = message.behind(3);
    return &stp_dissector;
  }
  const Dissector* dissector = nullptr;
  switch (message.u64(0) ^ cisco_header) {
    case 0x010b: dissector = &stp_dissector; break;  // PVST+.
    case 0x2000: dissector = &cdp_dissector; break;
    case 0x2003: dissector = &vtp_dissector; break;
    case 0x2004: dissector = &dtp_dissector; break;
    default: return nullptr;
  }
  message = message.behind(snap_header_size);
  return dissector;
}

const Dissector* dissector_for(Protocol protocol) {
  switch (protocol) {
    case Protocol::icmp: return &icmp_dissector;
    case Protocol::igmp: return &igmp_dissector;
    case Protocol::ipip:
    case Protocol::ipv6: return &ipip_dissector;
    case Protocol::gre: return &gre_dissector;
    case Protocol::esp: return &esp_dissector;
    case Protocol::icmpv6: return &icmpv6_dissector;
    case Protocol::ospf: return &ospf_dissector;
    case Protocol::vrrp: return &vrrp_dissector;
    case Protocol::eigrp: return &eigrp_dissector;
    case Protocol::pim: return &pim_dissector;
    case Protocol::sctp: return &sctp_dissector;
    case Protocol::ethernet: return &ethernet_in_ip_dissector;
    case Protocol::mpls: return &mpls_dissector;
    default: return nullptr;
  }
}

const Dissector* dissector_for(const UdpView& udp) {
  return find_service(udp_services, udp.source(), udp.destination());
}

const Dissector* dissector_for(const TcpView& tcp) {
  return find_service(tcp_services, tcp.source(), tcp.destination());
}

const Dissector* dissector_for_content(Bytes tcp_payload) {
  const TlsRecordView record{{tcp_payload}};
  if (record.length.is_present && record.is_plausible()) return &tls_dissector;
  return HttpView::parse(tcp_payload) ? &http_dissector : nullptr;
}

Message payload_of(const IpView& ip, const Message& packet) {
  return {
      {ip.payload}, ip.payload_length, ip.more_fragments || ip.payload.size() < ip.payload_length,
      false,        packet.depth,      &ip};
}

Protocol skip_authentication(Message& message) {
  constexpr std::size_t fixed_size = 12;
  const Protocol next{message.u8(0).value};
  message = message.behind(std::max(fixed_size, std::size_t{4} * (message.u8(1) + 2)));
  return next;
}

Message payload_of(const UdpView& udp, const Message& message) {
  // A length of 0 stands for one that does not fit.
  const bool is_stated = udp.length() >= udp_header_size;
  return (is_stated ? message.limited_to(udp.length()) : message).behind(udp_header_size);
}

Message payload_of(const TcpView& tcp, const Message& message) {
  Message payload = message.behind(tcp.header_size());
  payload.is_stream = true;
  return payload;
}

}  // namespace bloat::trace
