#include "daemon/routing/prefix_router.hpp"

#include <netinet/icmp6.h>

namespace bloat::daemon {
namespace {

constexpr std::size_t link_local_neighbours = 2048;
/// Longer than the time between the hellos of any routing protocol.
constexpr std::chrono::seconds link_local_lifetime{60};

/// The groups of OSPF, RIP, EIGRP, PIM and Babel.
bool is_routers_group(const IpAddress& address) {
  if (!address.is_group()) return false;
  const std::uint8_t last = address.octets().back();
  const IpAddress base = address.masked(address.bits() - 8);
  if (base == Ipv4Address{{224, 0, 0, 0}} || base == Ipv6Address{{0xff, 0x02}}) {
    return last == 5 || last == 6 || last == 9 || last == 10 || last == 13 ||
           (last == 111 && !address.is_v6());
  }
  return address == Ipv6Address{{0xff, 0x02, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 6}};
}

/// Whether routers exchange such a packet with their neighbours. Router advertisements and
/// redirects are not among these, since they would change the host's routes.
bool is_between_routers(const IpView& packet) {
  constexpr std::array protocols{Protocol{88}, Protocol{89}, Protocol{103}};  // EIGRP, OSPF, PIM.
  constexpr std::array<std::uint16_t, 4> ports{179, 521, 3784, 6696};  // BGP, RIPng, BFD, Babel.
  if (const Bytes icmp = packet.icmp_message(); !icmp.empty()) {
    return icmp[0] == ICMP6_ECHO_REQUEST || icmp[0] == ICMP6_ECHO_REPLY;
  }
  if (is_routers_group(packet.destination()) ||
      std::ranges::count(protocols, packet.protocol) > 0) {
    return true;
  }
  const Bytes both = packet.ports();
  return !both.empty() && (std::ranges::count(ports, load<std::uint16_t>(both, 0)) > 0 ||
                           std::ranges::count(ports, load<std::uint16_t>(both, 2)) > 0);
}

bool is_ipv6_link_local(const IpAddress& address) {
  return address.is_v6() && address.is_link_local();
}

}  // namespace

PrefixRouter::PrefixRouter(Peers& peers, const HostQueries& host, bool relay)
    : peers_(peers),
      relay_(relay),
      reaches_(host.reach),
      link_local_(link_local_neighbours, link_local_lifetime) {}

Forwarder::Pick PrefixRouter::pick(const Packet& packet, Time now) {
  if (peers_.lone() != nullptr) return {peers_.configured()};
  const auto& ip = packet.layers.ip;
  if (!ip) return {};
  const IpAddress destination = ip->destination();
  if (is_routers_group(destination)) return {peers_.configured()};

  const bool link_local = is_ipv6_link_local(destination);
  picked_ = link_local ? link_local_holder(destination, now) : nullptr;
  if (picked_ == nullptr) picked_ = peers_.owner_of(destination);
  if (picked_ != nullptr) return {{&picked_, 1}};
  return link_local && is_between_routers(*ip) ? Pick{peers_.configured()} : Pick{};
}

Peer* PrefixRouter::link_local_holder(const IpAddress& address, Time now) const {
  const PeerId* id = link_local_.find(address, now);
  return id != nullptr ? peers_.find(*id) : nullptr;
}

Forwarder::Admission PrefixRouter::admit(const Peer& peer, const Packet& packet, bool /*flooded*/,
                                         Time now) {
  if (peer.settings.lone) return {};
  const auto& ip = packet.layers.ip;
  if (!ip) return {Drop::source_not_allowed};
  if (admit_link_local(peer, *ip, now)) return {};
  if (peers_.owner_of(ip->source()) != &peer) return {Drop::source_not_allowed};

  picked_ = relay_ ? relay_target(peer, *ip, now) : nullptr;
  if (picked_ == nullptr) return {};
  return {.for_device = false, .relay_to = {&picked_, 1}};
}

/// A link-local address belongs to the peer that uses it first, until that falls silent.
bool PrefixRouter::admit_link_local(const Peer& peer, const IpView& packet, Time now) {
  if (!is_ipv6_link_local(packet.source()) || !is_between_routers(packet)) return false;
  const IpAddress destination = packet.destination();
  if (!destination.is_link_local() && !is_routers_group(destination)) return false;
  const Peer* holder = link_local_holder(packet.source(), now);
  if (holder != nullptr && holder != &peer) return false;
  link_local_.put(packet.source(), peer.id, now);
  return true;
}

Peer* PrefixRouter::relay_target(const Peer& from, const IpView& packet, Time now) {
  const IpAddress source = packet.source();
  const IpAddress destination = packet.destination();
  if (!destination.is_host() || destination.is_link_local() || source.is_link_local()) {
    return nullptr;
  }
  Peer* owner = peers_.owner_of(destination);
  if (owner == nullptr || owner == &from) return nullptr;
  // A peer's wide prefix may also hold our own addresses, and the networks behind us.
  const Reach reach = reaches_.get(source, destination, now);
  return reach == Reach::certain || reach == Reach::shared ? nullptr : owner;
}

}  // namespace bloat::daemon
