#include "daemon/signals/signalling.hpp"

#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

using namespace std::chrono_literals;

/// How often a node announces itself, so that the others know who is on the link.
constexpr auto announcement_interval = 60s;
/// How often a busy peer is asked. It may have been replaced by one that understands less or more.
constexpr auto busy_question_interval = 1s;
/// How often a peer is asked while an answer is overdue.
constexpr auto repeated_question_interval = 450ms;
/// A program that has left questions unanswered for this long is not one of ours.
constexpr auto question_patience = 10s;
/// Once the questions have stopped for this long, a lost echo no longer counts against the path.
constexpr auto echo_patience = 2s;
/// A peer given by name is asked after this much silence, to learn whether it has moved.
constexpr auto named_peer_silence = 2s;

/// The clock in microseconds, which wraps after 71 minutes.
std::uint32_t echo_stamp(Time now) { return now.time_since_epoch() / 1us; }

std::uint64_t packets_exchanged(const Peer& peer) {
  return peer.counters.sent.packets + peer.counters.received.packets;
}

}  // namespace

Signalling::Signalling(const FixedSettings& settings, Peers& peers, Send send)
    : settings_(settings), layer_(layer_of(settings.mode)), peers_(peers), send_(std::move(send)) {}

bool Signalling::take(Peer& peer, const Notice& notice, Time now) {
  peer.abilities = {settings_.strict ? 0 : notice.number(NoticeOption::abilities).value_or(0)};
  conversations_[peer].last_answer = now;
  measure(peer, notice, now);

  if (notice.kind == Notice::Kind::question) {
    NoticeOptions options;
    if (const auto stamp = notice.number(NoticeOption::echo_request)) {
      options.add(NoticeOption::echo_reply, *stamp);
    }
    reply(peer, {.options = options.octets()}, now);
  }
  if (notice.layer != layer_) log_wrong_mode(peer, now);
  return notice.layer == layer_;
}

void Signalling::measure(Peer& peer, const Notice& notice, Time now) {
  Liveness& liveness = peer.liveness;
  if (const auto stamp = notice.number(NoticeOption::echo_reply)) {
    const Duration sample = std::chrono::microseconds(echo_stamp(now) - *stamp);
    liveness.echo_awaited_since.reset();
    if (sample < 1min)
      liveness.round_trip = (3 * liveness.round_trip.value_or(sample) + sample) / 4;
  }
  // The first release answers a question, but without the echo.
  if (peer.abilities == Abilities{}) liveness.echo_awaited_since.reset();
  if (const auto sent = notice.number(NoticeOption::frames_sent)) {
    liveness.loss = conversations_[peer].loss.update(*sent, peer.counters.frames_received);
  }
}

void Signalling::greet(Peer& peer, Time now) {
  if (!needs_abilities(peer)) return;
  const Time session = peer.liveness.session_began;
  if (std::exchange(conversations_[peer].greeted_session, session) != session) ask(peer, now);
}

void Signalling::refuse_mode(Peer& peer, Time now) {
  log_wrong_mode(peer, now);
  reply(peer, {}, now);
}

void Signalling::log_wrong_mode(const Peer& peer, Time now) {
  if (!conversations_[peer].wrong_mode.is_new(now)) return;
  log::warning("peer {} is in {} mode and we are in {} mode; give both the same --mode",
               peer.settings.name, layer_ == Layer::ip ? Mode::tap : Mode::tun, settings_.mode);
}

Abilities Signalling::offered_to(const Peer& peer) const {
  Abilities abilities;
  abilities.add(Ability::dense);
  abilities.add(Ability::repair);
  abilities.add(Ability::next_hop);
  if (!settings_.port.empty() && settings_.link_state) abilities.add(Ability::link_state);
  if (peer.settings.introducer) abilities.add(Ability::introductions);
  return abilities;
}

void Signalling::send(Peer& peer, Notice notice, Time now) {
  NoticeOptions options(notice.options);
  options.add(NoticeOption::abilities, offered_to(peer).bits);
  if (&peer != &peers_.everybody())
    options.add(NoticeOption::frames_sent, peer.counters.frames_sent);
  notice.layer = layer_;
  notice.options = settings_.strict ? Bytes() : options.octets();

  NoticeBuffer buffer;
  send_(peer, write_notice(notice, buffer), now);
  if (peer.location) conversations_[peer].last_notice = peer.liveness.last_sent = now;
}

void Signalling::reply(Peer& peer, const Notice& notice, Time now) {
  if (conversations_[peer].replies.take(now)) send(peer, notice, now);
}

void Signalling::ask(Peer& peer, Time now) {
  Conversation& with = conversations_[peer];
  with.last_question = now;
  with.packets = packets_exchanged(peer);
  if (!peer.liveness.echo_awaited_since) peer.liveness.echo_awaited_since = now;
  send(peer,
       {.kind = Notice::Kind::question,
        .options = NoticeOptions().add(NoticeOption::echo_request, echo_stamp(now)).octets()},
       now);
}

/// A link without a key and without newer features needs no questions, and carries only packets.
bool Signalling::needs_abilities(const Peer& peer) const {
  const PeerSettings& wanted = peer.settings;
  return !settings_.strict && (settings_.keyed || wanted.framing.dense_when_heavy ||
                               wanted.repair || !settings_.port.empty());
}

bool Signalling::question_due(const Peer& peer, const Conversation& with, Time now) const {
  const Liveness& liveness = peer.liveness;
  if (now - with.last_question < repeated_question_interval) return false;
  // With a key, DTLS asks for signs of life itself.
  if (peer.host_name() != nullptr && !settings_.keyed &&
      liveness.silence(now) >= named_peer_silence) {
    return true;
  }

  const bool is_busy = packets_exchanged(peer) != with.packets;
  // A direct path carries packets only while its echoes come back.
  if (peer.introduced) {
    return peer.location && (is_busy || !liveness.round_trip || liveness.echo_awaited_since);
  }
  if (!needs_abilities(peer)) return false;
  if (std::min(with.last_answer, with.last_question) < liveness.session_began) {
    return is_busy || now - liveness.session_began < question_patience;
  }
  if (with.last_answer == long_ago) return is_busy || with.last_question == long_ago;
  return is_busy && now - with.last_question >= busy_question_interval;
}

/// A keyed listener that has been restarted cannot call back, so the caller needs an answer.
void Signalling::keep_alive(Peer& peer, Time now) {
  if (!settings_.keyed || peer.addresses.empty()) return send(peer, {}, now);
  ask(peer, now);
  peer.liveness.note_sent(now);
}

void Signalling::tick(Time now) {
  conversations_.forget_gone(peers_);
  Peer& everybody = peers_.everybody();
  if (peers_.learns() && now - conversations_[everybody].last_notice >= announcement_interval) {
    send(everybody, {peers_.all().empty() ? Notice::Kind::question : Notice::Kind::alive}, now);
  }
  for (Peer* peer : peers_.all()) {
    const Conversation& with = conversations_[*peer];
    if (with.last_answer < peer->liveness.session_began) peer->abilities = {};
    if (now - with.last_question > echo_patience) peer->liveness.echo_awaited_since.reset();
    const Duration keepalive = peer->settings.keepalive.value_or(0s);
    if (question_due(*peer, with, now)) {
      ask(*peer, now);
    } else if (keepalive > 0s && now - peer->liveness.last_sent >= keepalive) {
      keep_alive(*peer, now);
    }
  }
}

}  // namespace bloat::daemon
