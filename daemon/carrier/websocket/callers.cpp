#include "daemon/carrier/websocket/callers.hpp"

#include <netinet/in.h>

#include "daemon/carrier/sockets.hpp"
#include "daemon/service/log.hpp"
#include "daemon/system/errors.hpp"

namespace bloat::daemon {
namespace {

constexpr std::size_t max_strangers = 256;
constexpr std::size_t max_stranger_octets = 4 * max_stream_message;
/// For a stranger to prove a key, and for a peer to come back to a stream that it has left.
constexpr std::chrono::seconds caller_patience{15};
constexpr int accepts_per_batch = 16;

}  // namespace

Result<UniqueFd> Callers::listen(const SocketAddress& wanted, SocketMark mark) {
  SocketAddress address = wanted;
  constexpr int type = SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC;
  UniqueFd listener(socket(address.address.family(), type, 0));
  if (!listener && errno == EAFNOSUPPORT && address.address.is_unspecified()) {
    address.address = Ipv4Address{};
    listener = UniqueFd(socket(AF_INET, type, 0));
  }
  if (!listener || !set_mark(listener.get(), mark)) return cannot("open a TCP socket");
  set_option(listener.get(), SOL_SOCKET, SO_REUSEADDR, 1);
  set_option(listener.get(), IPPROTO_IP, IP_FREEBIND, 1);
  if (address.address.is_v6()) set_option(listener.get(), IPPROTO_IPV6, IPV6_V6ONLY, 0);
  if (bind_to(listener.get(), address) && ::listen(listener.get(), SOMAXCONN) == 0) return listener;
  const Errno error{errno};
  return Error{fmt::format("cannot listen on TCP {}: {} (give listen-tcp another port)",
                           to_string(address), to_string(error))};
}

Callers::Callers(const CarrierContext& context, UniqueFd listener, Streams& streams)
    : loop_(context.loop),
      peers_(context.peers),
      streams_(streams),
      listener_(std::move(listener)),
      watch_(loop_, listener_.get(), [this] { accept(); }) {}

void Callers::accept() {
  for (int i = 0; i < accepts_per_batch; ++i) {
    sockaddr_storage native{};
    socklen_t size = sizeof native;
    auto& from = reinterpret_cast<sockaddr&>(native);
    UniqueFd socket(accept4(listener_.get(), &from, &size, SOCK_NONBLOCK | SOCK_CLOEXEC));
    if (!socket) {
      if (errno != EMFILE && errno != ENFILE) return;
      log::warning("there are no descriptors left for TCP callers; raise the limit on open files");
      displace_stranger();
      return watch_.set_paused(true);
    }
    if (strangers_ >= max_strangers) displace_stranger();
    const SocketAddress remote = SocketAddress::from_native(from);
    const Location location = StreamAddress{remote.address, remote.port, ++last_serial_};
    const StreamId stream = streams_.accept(std::move(socket));
    callers_[stream] = {location, loop_.now()};
    by_location_[location] = stream;
    ++strangers_;
  }
}

/// Closes the oldest stranger of the address that has the most, a silent one if there is one.
void Callers::displace_stranger() {
  std::map<IpAddress, std::size_t> counts;
  for (const auto& [stream, caller] : callers_) {
    if (caller.is_stranger) ++counts[caller.location.as<StreamAddress>().address];
  }
  if (counts.empty()) return;
  const auto victim = std::ranges::max_element(callers_, {}, [&](const auto& entry) {
    const Caller& caller = entry.second;
    const std::size_t rivals =
        caller.is_stranger ? counts[caller.location.as<StreamAddress>().address] : 0;
    return std::pair(rivals, caller.octets == 0);
  });
  close(victim->first);
}

const Location* Callers::location_of(StreamId stream) const {
  const auto found = callers_.find(stream);
  return found == callers_.end() ? nullptr : &found->second.location;
}

StreamId Callers::stream_at(const Location& location) const {
  const auto found = by_location_.find(location);
  return found == by_location_.end() ? StreamId::none : found->second;
}

void Callers::note_message(StreamId stream, std::size_t octets, Time now) {
  Caller& caller = callers_.at(stream);
  if (!caller.is_stranger) return;
  // Only a record under a peer's key can have moved that peer here.
  if (Peer* peer = peers_.at(caller.location)) {
    peer->over_stream = true;
    caller.is_stranger = false;
    caller.wanted = now;
    --strangers_;
    return streams_.trust(stream);
  }
  // An empty message costs something too.
  caller.octets += std::max<std::size_t>(octets, 256);
  if (caller.octets > max_stranger_octets) close(stream);
}

void Callers::close(StreamId stream) {
  streams_.close(stream);
  const auto entry = callers_.extract(stream);
  if (!entry) return;
  by_location_.erase(entry.mapped().location);
  if (entry.mapped().is_stranger) --strangers_;
}

void Callers::tick(Time now) {
  watch_.set_paused(false);
  for (auto next = callers_.begin(); next != callers_.end();) {
    auto& [stream, caller] = *next++;
    if (peers_.at(caller.location) != nullptr) caller.wanted = now;
    if (now - caller.wanted > caller_patience) close(StreamId{stream});
  }
}

}  // namespace bloat::daemon
