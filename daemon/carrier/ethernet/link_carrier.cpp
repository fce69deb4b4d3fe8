#include "daemon/carrier/ethernet/link_carrier.hpp"

#include <linux/if_packet.h>

#include "daemon/carrier/sockets.hpp"
#include "daemon/service/log.hpp"
#include "daemon/system/errors.hpp"

namespace bloat::daemon {
namespace {

constexpr int frames_per_batch = 512;
constexpr int link_send_buffer = 1 << 20;

iovec frame_part(Bytes octets) { return {const_cast<std::uint8_t*>(octets.data()), octets.size()}; }

/// Opens a socket only for sending, which nobody polls. On the ring's socket, the kernel
/// would try to wake us for every frame that has left. It goes through the link's queue, so that
/// shaping applies and tcpdump sees our frames. A PACKET_TX_RING would be a tenth slower than
/// sendmmsg, and PACKET_QDISC_BYPASS no faster.
Result<UniqueFd> open_frame_sender(const Link& link) {
  UniqueFd sender(socket(AF_PACKET, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
  const sockaddr_ll address{.sll_family = AF_PACKET, .sll_ifindex = static_cast<int>(link.index)};
  if (!sender ||
      bind(sender.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
    return cannot("send on " + link.name);
  }
  enlarge_buffer(sender.get(), SO_SNDBUFFORCE, SO_SNDBUF, link_send_buffer);
  return sender;
}

}  // namespace

Result<std::unique_ptr<Carrier>> LinkCarrier::open(const CarrierContext& context,
                                                   Encapsulation encapsulation) {
  const FixedSettings& settings = context.settings;
  const auto link = find_link(context.netlink, settings.link);
  if (!link) return Error{"there is no link " + settings.link + " (`ip link` lists them)"};
  if (!link->mac) {
    return Error{settings.link + " is not an Ethernet link (name one, or use --carrier udp)"};
  }
  auto carrier = std::make_unique<LinkCarrier>(context, encapsulation);
  if (auto followed = carrier->follow_link(); !followed) return followed.error();
  return std::unique_ptr<Carrier>(std::move(carrier));
}

LinkCarrier::LinkCarrier(const CarrierContext& context, Encapsulation encapsulation)
    : loop_(context.loop),
      netlink_(context.netlink),
      settings_(context.settings),
      on_readable_(context.on_readable),
      encapsulation_(encapsulation) {}

void LinkCarrier::receive(DatagramSink& sink, Time /*now*/) {
  const auto take_frame = [&sink](Bytes octets) {
    const auto frame = parse_ethernet(octets);
    if (!frame || frame->header.source.is_group()) return sink.refuse(octets, Drop::unknown_peer);
    sink.take(frame->payload, {frame->header.source, frame->header.destination.is_group()});
  };
  if (!ring_ || !watch_) return;
  const std::optional<std::size_t> count = ring_->read(frames_per_batch, take_frame);
  if (!count) broken_ = true;
  watch_->note_batch(count.value_or(0), count < frames_per_batch);
}

Sent LinkCarrier::send(const Destination& to, const Datagrams& datagrams, Time /*now*/) {
  if (!usable_ || !sender_) return {datagrams.first, Drop::link_down};
  for (std::size_t next = datagrams.first; next < datagrams.end;) {
    const std::size_t count = std::min(send_batch, datagrams.end - next);
    for (std::size_t i = 0; i < count; ++i) {
      prepare_frame(i, to.location.as<MacAddress>(), datagrams.batch[next + i]);
    }
    const int sent = sendmmsg(sender_.get(), messages_.data(), count, 0);
    if (sent < 0) {
      const Errno error{errno};
      const Drop failure = send_failure(error.number);
      if (failure == Drop::send_failed)
        log::warning("cannot send on {}: {}", settings_.link, error);
      return {next, failure};
    }
    next += sent;
  }
  return {datagrams.end};
}

void LinkCarrier::prepare_frame(std::size_t slot, const MacAddress& to, Bytes datagram) {
  const EtherType type = ether_type_of_datagram(datagram);
  const Bytes header =
      write_ethernet_header({to, mac_, type, encapsulation_}, datagram.size(), headers_[slot]);
  parts_[slot] = {frame_part(header), frame_part(datagram)};
  messages_[slot].msg_hdr = {.msg_iov = parts_[slot].data(), .msg_iovlen = parts_[slot].size()};
}

std::size_t LinkCarrier::max_datagram(const Location& /*to*/, Time /*now*/) {
  const std::size_t mtu = std::min<std::size_t>(mtu_, settings_.link_mtu.value_or(mtu_));
  if (encapsulation_ == Encapsulation::ethernet2) return mtu;
  return std::min(mtu - snap_header_size, max_snap_payload);
}

/// When the link and a TAP device are in one bridge, that bridge floods our frames back to us.
std::optional<Location> LinkCarrier::own_packet(const Layers& packet) const {
  if (!packet.ethernet) return std::nullopt;
  const EthernetHeader& frame = packet.ethernet->header;
  if (!is_bloat(frame.type)) return std::nullopt;
  if (frame.source == mac_) return frame.destination;
  if (bridged_) return MacAddress::broadcast();
  return std::nullopt;
}

void LinkCarrier::tick(Time /*now*/) {
  if (broken_) network_changed();
}

void LinkCarrier::network_changed() {
  const Result<void> followed = follow_link();
  if (!followed) log::error("{}", followed.error().cause);
  broken_ = !followed;
}

Result<void> LinkCarrier::follow_link() {
  const auto link = find_link(netlink_, settings_.link);
  const bool usable = link && link->mac && link->has_carrier;
  if (usable && !usable_) log::info("{} is up", settings_.link);
  if (!usable && usable_) {
    log::warning("{} is {}; waiting for it", settings_.link, link ? "down" : "gone");
  }
  usable_ = usable;

  // The kernel keeps a ring working across down and up, so that needs no new one.
  if (broken_ || !link || link->index != index_ || link->mac != mac_ || link->mtu > ring_mtu_) {
    detach();
  }
  if (!link || !link->mac) return {};
  mtu_ = link->mtu;
  const auto bridge = find_link(netlink_, settings_.bridge);
  bridged_ = bridge && (bridge->index == link->index || bridge->index == link->master);
  return link->up && !ring_ ? attach(*link) : Result<void>();
}

Result<void> LinkCarrier::attach(const Link& link) {
  auto sender = open_frame_sender(link);
  if (!sender) return sender.error();
  auto ring = CaptureRing::open(link);
  if (!ring) return ring.error();
  sender_ = std::move(*sender);
  watch_.emplace(loop_, ring_.emplace(std::move(*ring)).descriptor(), on_readable_);
  index_ = link.index;
  mac_ = link.mac.value_or(MacAddress{});
  ring_mtu_ = link.mtu;
  return {};
}

void LinkCarrier::detach() {
  if (ring_) lost_in_earlier_rings_ += ring_->overflows() + ring_->unread();
  watch_.reset();
  ring_.reset();
  sender_ = {};
}

void LinkCarrier::count_kernel_drops(DropCounters& drops) {
  drops.count(Drop::receive_overflow, lost_in_earlier_rings_ + (ring_ ? ring_->overflows() : 0));
}

}  // namespace bloat::daemon
