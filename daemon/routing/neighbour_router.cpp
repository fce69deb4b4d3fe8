#include "daemon/routing/neighbour_router.hpp"

namespace bloat::daemon {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t learned_hosts = 8192;
constexpr auto host_lifetime = 30s;
constexpr std::size_t flooded_destinations = 256;

}  // namespace

NeighbourRouter::NeighbourRouter(Peers& peers, const HostQueries& host)
    : peers_(peers),
      reaches_(host.reach),
      next_hops_(host.next_hop),
      hosts_(learned_hosts, host_lifetime),
      gateways_told_(flooded_destinations, 250ms),
      gateways_heard_(flooded_destinations, 1s) {}

Forwarder::Pick NeighbourRouter::pick(const Packet& packet, Time now) {
  picked_ = nullptr;
  if (const auto& ip = packet.layers.ip; ip && ip->destination().is_host()) {
    const IpAddress destination = ip->destination();
    // A route with `via` decides the neighbour, whoever else has sent from that network.
    if (const auto gateway = next_hops_.get(ip->source(), destination, now)) {
      picked_ = holder_of(*gateway, now);
      const auto understands = [](const Peer* peer) {
        return peer->abilities.has(Ability::next_hop);
      };
      if (picked_ == nullptr && std::ranges::all_of(peers_.all(), understands)) {
        return flood_to_gateway(destination, *gateway, now);
      }
    }
    if (picked_ == nullptr) picked_ = holder_of(destination, now);
  }
  if (picked_ == nullptr) picked_ = &peers_.everybody();
  return {{&picked_, 1}};
}

/// Floods a packet behind a notice that names its gateway, so that only the gateway takes it.
Forwarder::Pick NeighbourRouter::flood_to_gateway(const IpAddress& destination,
                                                  const IpAddress& gateway, Time now) {
  picked_ = &peers_.everybody();
  Pick flood{{&picked_, 1}};
  const IpAddress* told = gateways_told_.find(destination, now);
  if (told != nullptr && *told == gateway) return flood;
  gateways_told_.put(destination, gateway, now);

  std::array<std::uint8_t, 2 * (1 + sizeof(Ipv6Address))> value{};
  WriteCursor out(value);
  write_address(out, destination);
  write_address(out, gateway);
  options_ = NoticeOptions().add(NoticeOption::next_hop, out.written());
  flood.notice = Notice{.options = options_.octets()};
  return flood;
}

Peer* NeighbourRouter::holder_of(const IpAddress& address, Time now) const {
  const PeerId* id = hosts_.find(address, now);
  return id != nullptr ? peers_.find_answering(*id, now) : nullptr;
}

Forwarder::Admission NeighbourRouter::admit(const Peer& peer, const Packet& packet, bool flooded,
                                            Time now) {
  const auto& ip = packet.layers.ip;
  if (!ip) return {};
  if (ip->source().is_host()) hosts_.put(ip->source(), peer.id, now);
  return flooded && !ip->destination().is_group() ? admit_flood(peer, *ip, now) : Admission{};
}

/// A bridge drops a frame that is not for it, but a router would forward a copy of the packet or
/// complain. So of all the nodes that see a flooded packet, only the one it is for may take it.
Forwarder::Admission NeighbourRouter::admit_flood(const Peer& peer, const IpView& packet,
                                                  Time now) {
  const IpAddress* gateway = gateways_heard_.find(flood_of(peer, packet.destination()), now);
  const IpAddress target = gateway != nullptr ? *gateway : packet.destination();
  switch (reaches_.get(packet.source(), target, now)) {
    case Reach::none: return {Drop::not_for_us};
    case Reach::shared: return {};
    case Reach::certain: return {.reply = Notice{.address = target}};
    case Reach::by_default: break;
  }
  if (gateway != nullptr) return {Drop::not_for_us};
  const bool has_rivals = peers_.all().size() > 1;
  return {has_rivals ? std::optional(Drop::not_for_us) : std::nullopt,
          Notice{.kind = Notice::Kind::offer, .address = target}};
}

void NeighbourRouter::take_notice(const Peer& peer, const Notice& notice, Time now) {
  if (const auto value = notice.find(NoticeOption::next_hop)) {
    ReadCursor in(*value);
    const auto destination = read_address(in);
    const auto gateway = read_address(in);
    if (destination && gateway && destination->is_v6() == gateway->is_v6()) {
      gateways_heard_.put(flood_of(peer, *destination), *gateway, now);
    }
  }
  if (!notice.address.is_host()) return;
  const bool taken = holder_of(notice.address, now) != nullptr;
  if (notice.kind != Notice::Kind::offer || !taken) hosts_.put(notice.address, peer.id, now);
}

}  // namespace bloat::daemon
