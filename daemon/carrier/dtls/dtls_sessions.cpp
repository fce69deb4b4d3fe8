// The part of DtlsCarrier that makes sessions and keeps them alive.
#include "daemon/carrier/dtls/dtls_carrier.hpp"
#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

/// Sessions with an introduced peer that begin within this time come from one round of calls.
constexpr std::chrono::seconds path_race_time{15};

bool has_ip_address_of(const Peer& peer, const Location& location) {
  const auto theirs = socket_address_of(location);
  return theirs && std::ranges::any_of(peer.addresses, [&](const Location& address) {
           const auto ours = socket_address_of(address);
           return ours && ours->address == theirs->address;
         });
}

/// The position of `location` among the peer's addresses. Any other place comes after them.
std::size_t rank_of(const Location& location, const Peer& peer) {
  return std::ranges::find(peer.addresses, location) - peer.addresses.begin();
}

/// The newest session takes over, unless it raced with the current one on a less preferred path.
bool takes_over(const dtls::Connection& fresh, const dtls::Connection* current, const Peer& peer) {
  return !peer.introduced || current == nullptr || fresh.location == current->location ||
         fresh.established - current->established > path_race_time ||
         rank_of(fresh.location, peer) < rank_of(current->location, peer);
}

void expect_answer(Peer& peer, Time now) {
  if (!peer.liveness.unanswered_since) peer.liveness.unanswered_since = now;
}

}  // namespace

std::optional<Drop> DtlsCarrier::take_handshake(const dtls::Record& record, const Location& from) {
  using enum dtls::Handshakes::Step::Outcome;
  dtls::Handshakes::Step step = handshakes_.take(record, from, peers_.at(from) != nullptr, now_);
  send_records(from);
  if (step.outcome == none) return std::nullopt;
  if (step.outcome == stray) return Drop::unauthenticated;
  if (step.outcome == established) {
    Peer* const peer = peers_.find(step.peer);
    if (peer != nullptr && step.upgrade) {
      finish_upgrade(*peer, std::move(step.result));
    } else if (peer != nullptr) {
      begin_session(*peer, {std::move(step.result), from, now_, step.round_trip});
    }
    return std::nullopt;
  }
  // The session that was to be upgraded has ended.
  if (step.upgrade) return Drop::unauthenticated;
  // Most of an introduced peer's addresses are guesses, and its call may arrive before its key.
  if (step.introduced) return std::nullopt;
  if (step.outcome == wrong_key) report_wrong_key(step.peer, from);
  if (step.outcome == failed) log::warning("the handshake with {} failed: {}", from, step.failure);
  return Drop::handshake_failed;
}

/// A daemon names its key. Among peers that share it, and for other programs, the address decides.
/// This only picks the key to try: the handshake proves it.
dtls::Handshakes::Caller DtlsCarrier::identify(std::string_view identity, const Location& from) {
  const dtls::IdentityKind kind = dtls::kind_of_identity(identity);
  if (kind == dtls::IdentityKind::exported) return identify_upgrade(identity);
  const bool is_foreign = kind == dtls::IdentityKind::foreign;
  const auto likelihood = [&](const Peer* peer) {
    if (is_foreign ? peer->introduced : state_of(*peer).identity != identity) return 0;
    if (peers_.at(from) == peer) return 4;
    if (has_ip_address_of(*peer, from)) return 3;
    return peer->settings.endpoint ? 1 : 2;
  };
  const auto best = std::ranges::max_element(peers_.all(), {}, likelihood);
  if (best == peers_.all().end() || likelihood(*best) == 0) return {};
  return {(*best)->id, (*best)->settings.key};
}

void DtlsCarrier::begin_session(Peer& peer, dtls::Connection connection) {
  PeerState& state = state_of(peer);
  if (!takes_over(connection, state.channel.current(), peer)) {
    return start_upgrade(peer, state.channel.add_receive_only(std::move(connection)));
  }
  const Location from = connection.location;
  log::at(peer.introduced ? LogLevel::debug : LogLevel::info, "peer {}: new session with {}",
          peer.settings.name, from);
  dtls::Connection& adopted = state.channel.adopt(std::move(connection), now_);
  state.schedule.reset_calls();
  state.schedule.note_sent(now_);
  peers_.move(peer, from);
  peer.liveness.note_heard(now_);
  peer.liveness.session_began = now_;
  // A call that has been answered goes on, since the other end may already count on its session.
  handshakes_.cancel_calls([&](const dtls::Handshakes::Call& call) {
    const bool is_better = peer.introduced && rank_of(call.to, peer) < rank_of(from, peer);
    return call.peer == peer.id && !call.answered && !is_better;
  });
  // The server may go on sending with an earlier session until it hears this one.
  if (adopted.we_called) send_control(adopted, probe_reply);
  start_upgrade(peer, adopted);
}

void DtlsCarrier::report_wrong_key(PeerId caller, const Location& from) {
  log::warning("the handshake with {} failed; do both ends have the same key?", from);
  const Peer* peer = peers_.find(caller);
  if (peer == nullptr) peer = peers_.at(from);
  if (peer == nullptr) peer = peers_.lone();
  if (peer == nullptr) return;
  // A stranger's mistake says nothing about a peer that has a session somewhere else.
  PeerState& state = state_of(*peer);
  if (state.channel.current() == nullptr || peers_.at(from) == peer) {
    state.schedule.note_wrong_key(now_);
  }
}

void DtlsCarrier::tick(Time now) {
  now_ = now;
  below_->tick(now);
  std::erase_if(states_, [this](const auto& entry) {
    const bool gone = peers_.find(entry.first) == nullptr;
    if (gone) send_close_notify(entry.second);
    return gone;
  });
  handshakes_.cancel_calls(
      [this](const dtls::Handshakes::Call& call) { return peers_.find(call.peer) == nullptr; });
  handshakes_.tick(now, [this](const Location& to) { send_records(to); });
  for (Peer* peer : peers_.all()) {
    PeerState& state = state_of(*peer);
    state.channel.forget_old_sessions(now);
    if (!peer->addresses.empty()) maintain_session(*peer, state);
  }
}

void DtlsCarrier::maintain_session(Peer& peer, PeerState& state) {
  using Need = dtls::Schedule::Need;
  dtls::Schedule& schedule = state.schedule;
  dtls::Connection* const connection = state.channel.current();
  if (connection != nullptr && schedule.probe_due(peer, *connection, now_)) {
    send_probe(state, probe_request);
    expect_answer(peer, now_);
  }

  const Need need = schedule.need(peer, connection, now_);
  if (need == Need::none) {
    start_upgrade(peer, *connection);
    if (!schedule.is_calling()) return;
    // The session that seemed dead has answered after all.
    schedule.reset_calls();
    return handshakes_.cancel_calls(
        [&](const dtls::Handshakes::Call& call) { return call.peer == peer.id && !call.answered; });
  }
  if (need == Need::session) expect_answer(peer, now_);
  const auto attempt = calls_.has_token(now_) ? schedule.call_due(peer, now_) : std::nullopt;
  if (!attempt) return;

  if (!peer.introduced) {
    if (handshakes_.is_answered(peer.id)) return;
    // A renewal starts with the address that works.
    const std::size_t first = need == Need::renewal ? rank_of(connection->location, peer) : 0;
    call(peer, peer.addresses[(first + *attempt) % peer.addresses.size()]);
  } else if (need == Need::renewal) {
    call(peer, connection->location);
  } else {
    for (const Location& candidate : peer.addresses) call(peer, candidate);
  }
}

void DtlsCarrier::call(const Peer& peer, const Location& to) {
  if (handshakes_.is_making_session(to) || !peer.settings.key || !calls_.take(now_)) return;
  handshakes_.call(peer.id, *peer.settings.key, dtls::identity_kind_of(peer), to, now_);
  send_records(to);
}

std::optional<HandshakeTrouble> DtlsCarrier::handshake_trouble(PeerId peer) const {
  const auto state = states_.find(peer);
  if (state == states_.end()) return std::nullopt;
  return state->second.schedule.trouble(now_);
}

}  // namespace bloat::daemon
