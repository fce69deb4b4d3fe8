#include "daemon/carrier/gateway/gateway_carrier.hpp"

#include "bloat/base/cursor.hpp"
#include "daemon/carrier/sockets.hpp"
#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t gateway_batch_octets = 256 << 10;
constexpr std::size_t gateway_batch_messages = 256;
constexpr std::size_t remembered_paths = 2048;
/// The kernel tells us when a path's MTU shrinks, but not when it grows.
constexpr auto path_lifetime = 1s;
constexpr std::size_t assumed_path_mtu = 1280;
/// A path that has been free of trouble for so long is complained about afresh.
constexpr auto complaint_lifetime = 60s;
constexpr auto segmentation_pause = 60s;

/// Lets the kernel choose the source, if a send may have failed because ours is gone.
bool forget_lost_source(int error, MessageSender::Options& options) {
  const bool may_be_lost = error == ENETUNREACH || error == EADDRNOTAVAIL || error == EINVAL;
  return may_be_lost && !std::exchange(options.source, {}).is_unspecified();
}

}  // namespace

Result<std::unique_ptr<Carrier>> GatewayCarrier::open(const CarrierContext& context,
                                                      Protocol protocol) {
  auto socket = open_gateway_socket(context.settings, protocol, context.mark);
  if (!socket) return socket.error();
  return std::unique_ptr<Carrier>(std::make_unique<GatewayCarrier>(
      context.loop, std::move(*socket), context.settings, context.on_readable));
}

GatewayCarrier::GatewayCarrier(EventLoop& loop, GatewaySocket socket, const FixedSettings& settings,
                               EventLoop::Handler on_readable)
    : socket_(std::move(socket)),
      raw_(socket_.protocol != Protocol::udp),
      link_mtu_(settings.link_mtu),
      segment_(socket_.can_segment),
      lanes_(socket_),
      path_mtus_(remembered_paths, path_lifetime),
      complaints_(remembered_paths, complaint_lifetime),
      drops_(!raw_),
      watch_(loop, socket_.descriptor.get(), std::move(on_readable)) {
  if (!settings.user.empty()) lanes_.open_all();
}

void GatewayCarrier::receive(DatagramSink& sink, Time /*now*/) {
  std::size_t octets = 0;
  std::size_t taken = 0;
  bool drained = false;
  drops_.sample(socket_.descriptor.get());
  while (!drained && taken < gateway_batch_messages && octets < gateway_batch_octets) {
    const int count = receiver_.receive(socket_.descriptor.get());
    // If we were woken for nothing, it was for an error.
    if (count < 0 && taken == 0) take_errors(socket_.descriptor.get());
    for (int i = 0; i < count; ++i, ++taken) {
      const MessageReceiver::Message message = receiver_[i];
      hand_over(message, sink);
      octets += message.octets.size();
    }
    drained = count != MessageReceiver::capacity;
  }
  watch_.note_batch(taken, drained);
}

void GatewayCarrier::hand_over(const MessageReceiver::Message& message, DatagramSink& sink) const {
  Origin origin{raw_ ? SocketAddress{message.from.address} : message.from};
  origin.location.set_reply_from(message.to);
  if (raw_) {
    const auto outer = IpView::parse(message.octets);
    return sink.take(outer ? outer->payload : Bytes(), origin);
  }
  ReadCursor in(message.octets);
  do {
    sink.take(in.take(std::min(message.segment_size, in.rest().size())), origin);
  } while (!in.rest().empty());
}

Sent GatewayCarrier::send(const Destination& to, const Datagrams& datagrams, Time now) {
  const IpAddress address = to.location.as<SocketAddress>().address;
  const int socket = lanes_.socket_for(address, now);
  auto progress = send_past_old_errors(socket, to, datagrams);

  // Kernels differ in how they refuse a run: for a link that cannot do checksums, for a path that
  // has shrunk, for IPsec. Single datagrams show whether the run was to blame.
  if (progress.segmented &&
      (progress.error == EIO || progress.error == EINVAL || progress.error == EMSGSIZE)) {
    const auto refused = progress;
    segment_ = false;
    progress = send_past_old_errors(socket, to, {datagrams.batch, refused.end, datagrams.end});
    segment_ = progress.end == refused.end;
    if (!segment_) {
      segment_again_ = now + segmentation_pause;
      log::info("the kernel refuses segmented sends to {} ({}); sending single datagrams", address,
                Errno{refused.error});
    }
  }
  if (progress.error == 0) return {progress.end};

  const Drop failure = send_failure(progress.error);
  if (failure == Drop::mtu_shrank) path_mtus_.erase(to.location.as<SocketAddress>());
  if (failure == Drop::link_busy) lanes_.note_full(now);
  if (failure != Drop::link_busy && (failure != Drop::mtu_shrank || link_mtu_)) {
    complain(address, progress.error, now);
  }
  return {progress.end, failure};
}

MessageSender::Progress GatewayCarrier::send_past_old_errors(int socket, const Destination& to,
                                                             Datagrams datagrams) {
  constexpr int max_attempts = 4;
  // RFC 2003 copies the type of service. The ECN bits stay clear, as we could not pass a mark on.
  const auto tos = static_cast<std::uint8_t>(raw_ ? to.traffic_class & ~3 : 0);
  MessageSender::Options options{segment_, tos, to.location.reply_from()};
  for (int attempt = 1;; ++attempt) {
    const auto progress = sender_.send(socket, to.location.as<SocketAddress>(), datagrams, options);
    if (progress.error == 0 || attempt == max_attempts) return progress;
    if (!take_errors(socket).from_network && !forget_lost_source(progress.error, options))
      return progress;
    datagrams.first = progress.end;
  }
}

SocketErrors GatewayCarrier::take_errors(int socket) {
  const SocketErrors errors = take_socket_errors(socket);
  if (errors.too_big) path_mtus_.clear();
  return errors;
}

void GatewayCarrier::complain(const IpAddress& address, int error, Time now) {
  if (complaints_.find(address, now) == nullptr) {
    log::warning("cannot send to {}: {}; {}", address, Errno{error},
                 error == EMSGSIZE ? "lower --link-mtu" : "waiting for that to change");
  }
  complaints_.put(address, true, now);
}

std::size_t GatewayCarrier::max_datagram(const Location& to, Time now) {
  const auto peer = to.as<SocketAddress>();
  const std::size_t headers =
      (peer.address.is_v6() ? ipv6_header_size : ipv4_header_size) + (raw_ ? 0 : udp_header_size);
  if (link_mtu_) return *link_mtu_ - headers;
  if (const std::size_t* mtu = path_mtus_.find(peer, now)) return *mtu - headers;

  const std::optional<std::size_t> found = find_path_mtu(to, now);
  if (!found) return assumed_path_mtu - headers;
  const std::size_t mtu = std::clamp<std::size_t>(*found, headers, UINT16_MAX);
  path_mtus_.put(peer, mtu, now);
  return mtu - headers;
}

/// Asks a sending socket itself, so that every rule on marks, ports and sources applies.
std::optional<std::size_t> GatewayCarrier::find_path_mtu(const Location& to, Time now) {
  const auto peer = to.as<SocketAddress>();
  const int socket = lanes_.socket_for(peer.address, now);
  MessageSender::Options options{.source = to.reply_from()};
  int error = sender_.send_oversized(socket, peer, options);
  if (forget_lost_source(error, options)) error = sender_.send_oversized(socket, peer, options);
  if (error != EMSGSIZE) {
    complain(peer.address, error, now);
    return std::nullopt;
  }
  const std::size_t mtu = take_errors(socket).local_mtu;
  return mtu > 0 ? std::optional(mtu) : std::nullopt;
}

std::optional<Location> GatewayCarrier::own_packet(const Layers& packet) const {
  if (!packet.ip || packet.ip->protocol != socket_.protocol) return std::nullopt;
  if (raw_) return SocketAddress{packet.ip->destination()};
  ReadCursor ports(packet.ip->ports());
  if (Port{ports.read<std::uint16_t>()} != socket_.local.port) return std::nullopt;
  return SocketAddress{packet.ip->destination(), Port{ports.read<std::uint16_t>()}};
}

void GatewayCarrier::open_nat(const Location& place, Time now) {
  const auto to = place.as<SocketAddress>();
  const int socket = lanes_.socket_for(to.address, now);
  DatagramBatch opener;
  opener.add(1).front() = 0;
  take_errors(socket);
  sender_.send(socket, to, {opener}, {.ttl = 2});
}

void GatewayCarrier::tick(Time now) { segment_ = socket_.can_segment && now >= segment_again_; }

void GatewayCarrier::count_kernel_drops(DropCounters& drops) {
  drops_.sample(socket_.descriptor.get());
  drops_.add_to(drops);
}

std::vector<std::string> GatewayCarrier::offloads() const {
  std::vector<std::string> names;
  if (segment_) names.emplace_back("udp-gso");
  if (socket_.can_coalesce) names.emplace_back("udp-gro");
  return names;
}

}  // namespace bloat::daemon
