#include "daemon/carrier/websocket/fallback_carrier.hpp"

#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

/// A stream has no MTU, so a record may be nearly as large as DTLS allows.
constexpr std::size_t max_stream_record = 16'000;

}  // namespace

Result<std::unique_ptr<Carrier>> FallbackCarrier::open(const CarrierContext& context,
                                                       std::unique_ptr<Carrier> udp) {
  UniqueFd listener;
  if (const auto& address = context.settings.listen_tcp) {
    auto listening = Callers::listen(*address, context.mark);
    if (!listening) return listening.error();
    listener = std::move(*listening);
  }
  return std::unique_ptr<Carrier>(
      std::make_unique<FallbackCarrier>(context, std::move(udp), std::move(listener)));
}

FallbackCarrier::FallbackCarrier(const CarrierContext& context, std::unique_ptr<Carrier> udp,
                                 UniqueFd listener)
    : peers_(context.peers),
      udp_(std::move(udp)),
      watch_(context.loop, streams_.descriptor(), context.on_readable),
      dialler_(context, *udp_, streams_) {
  if (listener) callers_.emplace(context, std::move(listener), streams_);
}

Sent FallbackCarrier::send(const Destination& to, const Datagrams& datagrams, Time now) {
  const StreamId caller = callers_ && to.location.is<StreamAddress>()
                              ? callers_->stream_at(to.location)
                              : StreamId::none;
  if (caller != StreamId::none) return send_on(caller, datagrams, now);

  Dialler::Line* line = dialler_.line_at(to.location);
  if (line != nullptr) {
    line->place = to.location;
    const Bytes first = datagrams.batch[datagrams.first];
    line->last_hello.assign(first.begin(),
                            UdpProbe::is_handshake(first) ? first.end() : first.begin());
    if (line->choice.uses_stream()) return send_on(line->stream, datagrams, now);
  }
  const std::optional<Location> place = udp_place(to.location, line);
  if (!place) return {datagrams.first, Drop::link_down};
  return udp_->send({to.peer, *place, to.traffic_class}, datagrams, now);
}

/// A session that began on a stream may still be at a stand-in for a name that has since resolved.
std::optional<Location> FallbackCarrier::udp_place(const Location& location,
                                                   const Dialler::Line* line) {
  if (location.is<SocketAddress>()) return location;
  const Peer* peer = line != nullptr ? peers_.find(line->peer) : nullptr;
  if (peer == nullptr || peer->addresses.empty() || !peer->addresses.front().is<SocketAddress>()) {
    return std::nullopt;
  }
  return peer->addresses.front();
}

Sent FallbackCarrier::send_on(StreamId stream, const Datagrams& datagrams, Time now) {
  for (std::size_t next = datagrams.first; next < datagrams.end;) {
    std::size_t count = datagrams.end - next;
    while (datagrams.batch.run(next, count).size() > max_stream_message) --count;
    switch (streams_.send(stream, datagrams.batch.run(next, count), now)) {
      case Streams::Queued::yes: break;
      case Streams::Queued::full: return {next, Drop::link_busy};
      case Streams::Queued::closed: return {next, Drop::link_down};
    }
    next += count;
  }
  return {datagrams.end};
}

std::size_t FallbackCarrier::max_datagram(const Location& to, Time now) {
  const Dialler::Line* line = dialler_.line_at(to);
  if (line != nullptr && line->choice.uses_stream()) return max_stream_record;
  const std::optional<Location> place = udp_place(to, line);
  return place ? udp_->max_datagram(*place, now) : max_stream_record;
}

void FallbackCarrier::receive(DatagramSink& sink, Time now) {
  sink_ = &sink;
  now_ = now;
  udp_->receive(*this, now);
  streams_.poll(*this);
}

void FallbackCarrier::take(Bytes datagram, const Origin& origin) {
  Dialler::Line* line =
      UdpProbe::is_handshake(datagram) ? dialler_.line_at(origin.location) : nullptr;
  if (line != nullptr && line->probe.is_answered_by(datagram)) {
    return line->choice.note_probe_answered(now_);
  }
  sink_->take(datagram, origin);
}

void FallbackCarrier::opened(StreamId stream) {
  if (Dialler::Line* line = dialler_.line_of(stream)) dialler_.opened(*line, now_);
}

void FallbackCarrier::received(StreamId stream, Bytes message) {
  if (const Location* caller = callers_ ? callers_->location_of(stream) : nullptr) {
    sink_->take(message, {*caller});
    callers_->note_message(stream, message.size(), now_);
  } else if (const Dialler::Line* line = dialler_.line_of(stream)) {
    sink_->take(message, {line->place});
  }
}

void FallbackCarrier::closed(StreamId stream, const std::string& cause) {
  if (Dialler::Line* line = dialler_.line_of(stream)) return dialler_.closed(*line, cause, now_);
  log::debug("a caller's WebSocket has ended: {}", cause);
  if (callers_) callers_->close(stream);
}

void FallbackCarrier::tick(Time now) {
  udp_->tick(now);
  streams_.tick(now);
  dialler_.tick(now);
  if (!callers_) return;
  callers_->tick(now);
  for (Peer* peer : peers_.configured()) {
    if (!peer->settings.websocket)
      peer->over_stream = peer->location && peer->location->is<StreamAddress>();
  }
}

}  // namespace bloat::daemon
