#include "daemon/carrier/websocket/dialler.hpp"

#include <cstdlib>

#include "daemon/carrier/sockets.hpp"
#include "daemon/carrier/websocket/stream_address.hpp"
#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

std::string_view from_environment(const char* lower_name, const char* upper_name) {
  const char* value = std::getenv(lower_name);
  if (value == nullptr) value = std::getenv(upper_name);
  return value != nullptr ? value : "";
}

std::optional<Url> proxy_from_environment(const std::string& host) {
  const std::string_view named = from_environment("https_proxy", "HTTPS_PROXY");
  if (named.empty() || bypasses_proxy(from_environment("no_proxy", "NO_PROXY"), host)) return {};
  std::optional<Url> proxy = parse_proxy_url(named);
  if (!proxy) log::warning("https_proxy is not like http://proxy.example:3128; going without");
  return proxy;
}

/// For `websocket = yes`: the peer's endpoint, over TCP.
Url url_of_endpoint(const Peer& peer) {
  if (const HostName* host = peer.host_name()) return {.scheme = "ws", .host = *host};
  const SocketAddress address = socket_address_of(peer.addresses.front()).value_or(SocketAddress());
  return {.scheme = "ws", .host = {to_string(address.address), address.port}};
}

const HostName& first_hop(const DialPlan& plan) {
  return plan.proxy ? plan.proxy->host : plan.url.host;
}

/// A peer that we hear may still not hear us, which only the echoes of busy peers show.
std::optional<Time> troubled_since(const Liveness& liveness) {
  if (!liveness.echo_awaited_since) return liveness.unanswered_since;
  return std::min(*liveness.echo_awaited_since, liveness.unanswered_since.value_or(Time::max()));
}

}  // namespace

Dialler::Dialler(const CarrierContext& context, Carrier& udp, Streams& streams)
    : loop_(context.loop),
      peers_(context.peers),
      mark_(context.mark),
      udp_(udp),
      streams_(streams),
      resolver_(loop_, AF_UNSPEC, mark_, std::bind_front(&Dialler::connect, this)) {}

Dialler::Line* Dialler::line_at(const Location& location) {
  const Peer* peer = lines_.empty() ? nullptr : peers_.at(location);
  const auto found = peer != nullptr ? lines_.find(peer->id) : lines_.end();
  return found == lines_.end() ? nullptr : &found->second;
}

Dialler::Line* Dialler::line_of(StreamId stream) {
  const auto found =
      std::ranges::find(lines_, stream, [](const auto& entry) { return entry.second.stream; });
  return found == lines_.end() ? nullptr : &found->second;
}

void Dialler::tick(Time now) {
  for (auto entry = lines_.begin(); entry != lines_.end();) {
    const Peer* peer = peers_.find(entry->first);
    const bool is_wanted = peer != nullptr && peer->settings.websocket == entry->second.settings;
    if (!is_wanted) hang_up(entry->second);
    entry = is_wanted ? std::next(entry) : lines_.erase(entry);
  }
  for (Peer* peer : peers_.configured()) {
    const std::optional<WebSocketSettings>& settings = peer->settings.websocket;
    if (!settings) continue;
    auto entry = lines_.find(peer->id);
    if (entry == lines_.end())
      entry = lines_.emplace(peer->id, Line{peer->id, *settings, now}).first;
    advance(*peer, entry->second, now);
  }
}

void Dialler::advance(Peer& peer, Line& line, Time now) {
  // DTLS calls only a peer that has an address, and the name of this one may never resolve here.
  const bool awaits_lookup = peer.host_name() != nullptr && !peer.lookup.failed &&
                             now - line.made < std::chrono::seconds(2);
  if (peer.addresses.empty() && awaits_lookup) return;
  if (peer.addresses.empty()) {
    peers_.set_addresses(peer, {StreamAddress{.serial = static_cast<std::uint32_t>(peer.id)}});
  }
  const PathChoice::Steps steps =
      line.choice.advance({.has_udp = peer.addresses.front().is<SocketAddress>(),
                           .has_had_session = peer.liveness.session_began != long_ago,
                           .troubled_since = troubled_since(peer.liveness),
                           .round_trip = peer.liveness.round_trip.value_or(Duration())},
                          now);
  if (steps.probe_udp) probe(peer, line, now);
  if (steps.hang_up) hang_up(line);
  if (steps.dial) dial(peer, line);
  note_path(peer, line, now);
}

void Dialler::note_path(Peer& peer, const Line& line, Time now) {
  const bool uses_stream = line.choice.uses_stream();
  if (std::exchange(peer.over_stream, uses_stream) == uses_stream) return;
  log::info("peer {} is now sent to by {}", peer.settings.name, uses_stream ? "WebSocket" : "UDP");
  // The other end follows our newest record, and DTLS sends one when it misses an answer.
  peer.liveness.note_sent(now);
}

void Dialler::probe(const Peer& peer, Line& line, Time now) {
  probe_.clear();
  line.probe.write(probe_);
  udp_.send({.location = peer.addresses[line.probes++ % peer.addresses.size()]}, {probe_}, now);
}

void Dialler::dial(const Peer& peer, Line& line) {
  DialPlan plan{line.settings.url ? *line.settings.url : url_of_endpoint(peer), line.settings.proxy,
                line.settings.ca_file};
  // The environment's proxy may be one for another network, so every other attempt goes without.
  if (!plan.proxy && line.attempts % 2 == 0)
    plan.proxy = proxy_from_environment(plan.url.host.name);
  resolver_.look_up(first_hop(line.plan.emplace(std::move(plan))));
}

void Dialler::connect(const HostName& host, const Resolver::Answer& answer) {
  for (auto& [id, line] : lines_) {
    if (!line.plan || line.stream != StreamId::none || first_hop(*line.plan) != host) continue;
    if (!answer || answer->empty()) {
      closed(line, "cannot resolve " + host.name, loop_.now());
      continue;
    }
    const SocketAddress& address = (*answer)[line.attempts / 2 % answer->size()];
    sockaddr_storage native{};
    const socklen_t size = address.to_native(native);
    UniqueFd tcp(socket(address.address.family(), SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
    // A rule may exempt our port from the tunnel, and only a bound port is never shared.
    if (tcp && set_mark(tcp.get(), mark_) && bind_to(tcp.get(), {address.address.masked(0)}) &&
        (::connect(tcp.get(), reinterpret_cast<sockaddr*>(&native), size) == 0 ||
         errno == EINPROGRESS)) {
      line.stream = streams_.dial(std::move(tcp), *line.plan);
    } else {
      closed(line, to_string(Errno{errno}), loop_.now());
    }
  }
}

void Dialler::opened(Line& line, Time now) {
  line.choice.note_stream_open(now);
  line.has_opened = true;
  line.last_failures = {};
  if (Peer* peer = peers_.find(line.peer)) note_path(*peer, line, now);
  if (line.choice.uses_stream() && !line.last_hello.empty()) {
    std::ignore = streams_.send(line.stream, line.last_hello, now);
  }
}

void Dialler::closed(Line& line, const std::string& cause, Time now) {
  // Attempts with and without a proxy take turns, so each kind has its own last failure.
  std::string& last = line.last_failures.at(line.plan && line.plan->proxy ? 1 : 0);
  if (line.plan && std::exchange(last, cause) != cause) {
    log::at(line.has_opened ? LogLevel::info : LogLevel::warning, "no WebSocket to {}{}: {}",
            line.plan->url, line.plan->proxy ? " through " + to_string(*line.plan->proxy) : "",
            cause);
  }
  hang_up(line);
  line.choice.note_stream_closed(now);
}

void Dialler::hang_up(Line& line) {
  streams_.close(std::exchange(line.stream, StreamId::none));
  line.plan.reset();
  // A way that has worked is tried again first.
  if (!std::exchange(line.has_opened, false)) ++line.attempts;
}

}  // namespace bloat::daemon
