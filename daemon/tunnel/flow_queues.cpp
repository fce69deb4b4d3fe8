#include "daemon/tunnel/flow_queues.hpp"

#include <utility>

#include "bloat/packet/dissect.hpp"

namespace bloat::daemon {
namespace {

/// The octets that a flow sends in one turn: enough TCP segments to share a dense header.
constexpr std::ptrdiff_t turn_octets = 12'000;
/// A buffer with more unused room than this is not used again.
constexpr std::size_t max_unused_capacity = 2048;

/// UDP's ports do not count, since a flow's fragments would then part from its other packets.
std::size_t flow_hash(Bytes packet, Layer layer) {
  const std::optional<IpView> ip = dissect(packet, layer == Layer::ethernet).ip;
  if (!ip) return 0;
  const std::hash<std::string_view> hash;
  const bool is_tcp = ip->protocol == Protocol::tcp;
  const bool is_icmp = ip->protocol == Protocol::icmp || ip->protocol == Protocol::icmpv6;
  // The lowest bit keeps TCP apart from all else, whatever the hashes are.
  const std::size_t within_hosts = is_tcp ? hash(as_text(ip->ports())) : std::size_t{is_icmp};
  return (hash(as_text(ip->addresses())) + within_hosts) * 2 + std::size_t{is_tcp};
}

}  // namespace

bool FlowQueues::push(Bytes packet, Layer layer, std::uint8_t traffic_class, Time now) {
  Flow& flow = flows_[flow_hash(packet, layer) % flows_.size()];
  if (!flow.packets.empty() && (octets_ >= max_octets || packets_ >= max_packets ||
                                now - flow.packets.front().queued >= max_delay)) {
    return false;
  }
  if (spare_packets_.empty()) spare_packets_.emplace_back();
  flow.packets.splice(flow.packets.end(), spare_packets_, spare_packets_.begin());
  Packet& added = flow.packets.back();
  if (added.octets.capacity() > packet.size() + max_unused_capacity) added.octets = Buffer();
  added.octets.assign(packet.begin(), packet.end());
  added.traffic_class = traffic_class;
  added.queued = now;
  octets_ += packet.size();
  ++packets_;

  if (!std::exchange(flow.has_turn, true)) {
    flow.credit = turn_octets;
    new_flows_.splice(new_flows_.end(), spare_turns_, spare_turns_.begin());
    new_flows_.back() = &flow;
  }
  return true;
}

const FlowQueues::Packet& FlowQueues::pop() {
  for (;;) {
    Turns& turns = new_flows_.empty() ? old_flows_ : new_flows_;
    Flow& flow = *turns.front();
    if (flow.credit > 0 && !flow.packets.empty()) {
      spare_packets_.splice(spare_packets_.begin(), flow.packets, flow.packets.begin());
      const Packet& packet = spare_packets_.front();
      flow.credit -= std::ssize(packet.octets);
      octets_ -= packet.octets.size();
      --packets_;
      return packet;
    }
    // A new flow that is empty waits one round among the old flows before it can be new again.
    // Otherwise a stream of single packets could go first for ever.
    flow.has_turn = &turns == &new_flows_ || !flow.packets.empty();
    if (flow.credit <= 0) flow.credit += turn_octets;
    Turns& next = flow.has_turn ? old_flows_ : spare_turns_;
    next.splice(next.end(), turns, turns.begin());
  }
}

}  // namespace bloat::daemon
