// The part of DtlsCarrier that makes sessions and keeps them alive.
#include "daemon/carrier/dtls/dtls_carrier.hpp"
#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

/// Sessions with an introduced peer that begin within this time come from one round of calls.
constexpr std::chrono::seconds round_of_calls{15};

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

/// The newest session takes over, unless it has only come second in a race between paths.
bool takes_over(const dtls::Connection& fresh, const dtls::Connection* current, const Peer& peer) {
  return !peer.introduced || current == nullptr || fresh.location == current->location ||
         fresh.established - current->established > round_of_calls ||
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
    if (Peer* peer = peers_.find(step.peer)) {
      begin_session(*peer, {std::move(step.agreement), from, now_, step.round_trip});
    }
    return std::nullopt;
  }
  // Most of an introduced peer's addresses are guesses, and its key may be slower than its call.
  if (step.introduced) return std::nullopt;
  if (step.outcome == wrong_key) blame_key(step.peer, from);
  if (step.outcome == failed) log::warning("the handshake with {} failed: {}", from, step.failure);
  return Drop::handshake_failed;
}

/// A daemon names its key. Among peers that share it, and for other programs, the address decides.
/// This only picks the key to try: the handshake proves it.
const Peer* DtlsCarrier::identify(std::string_view identity, const Location& from) {
  const bool is_foreign = dtls::kind_of_identity(identity) == dtls::IdentityKind::foreign;
  const auto likelihood = [&](const Peer* peer) {
    if (is_foreign ? peer->introduced : contact_of(*peer).identity != identity) return 0;
    if (peers_.at(from) == peer) return 4;
    if (has_ip_address_of(*peer, from)) return 3;
    return peer->settings.endpoint ? 1 : 2;
  };
  const auto best = std::ranges::max_element(peers_.all(), {}, likelihood);
  return best != peers_.all().end() && likelihood(*best) > 0 ? *best : nullptr;
}

void DtlsCarrier::begin_session(Peer& peer, dtls::Connection connection) {
  Contact& contact = contact_of(peer);
  if (!takes_over(connection, contact.channel.current(), peer)) {
    return contact.channel.keep_as_spare(std::move(connection));
  }
  const Location from = connection.location;
  log::at(peer.introduced ? LogLevel::debug : LogLevel::info, "peer {}: new session with {}",
          peer.settings.name, from);
  contact.channel.adopt(std::move(connection), now_);
  contact.schedule.start_afresh();
  contact.schedule.note_sent(now_);
  peers_.move(peer, from);
  peer.liveness.note_heard(now_);
  peer.liveness.session_began = now_;
  // A call that has been answered goes on, since the other end may already count on its session.
  handshakes_.hang_up([&](const dtls::Handshakes::Call& call) {
    const bool is_better = peer.introduced && rank_of(call.to, peer) < rank_of(from, peer);
    return call.peer == peer.id && !call.answered && !is_better;
  });
}

void DtlsCarrier::blame_key(PeerId caller, const Location& from) {
  log::warning("the handshake with {} failed; do both ends have the same key?", from);
  const Peer* peer = peers_.find(caller);
  if (peer == nullptr) peer = peers_.at(from);
  if (peer == nullptr) peer = peers_.lone();
  if (peer == nullptr) return;
  // A stranger's mistake says nothing about a peer that has a session somewhere else.
  Contact& contact = contact_of(*peer);
  if (contact.channel.current() == nullptr || peers_.at(from) == peer) {
    contact.schedule.note_wrong_key(now_);
  }
}

void DtlsCarrier::tick(Time now) {
  now_ = now;
  below_->tick(now);
  std::erase_if(contacts_, [this](const auto& entry) {
    const bool gone = peers_.find(entry.first) == nullptr;
    if (gone) say_goodbye(entry.second);
    return gone;
  });
  handshakes_.hang_up(
      [this](const dtls::Handshakes::Call& call) { return peers_.find(call.peer) == nullptr; });
  handshakes_.tick(now, [this](const Location& to) { send_records(to); });
  for (Peer* peer : peers_.all()) {
    Contact& contact = contact_of(*peer);
    contact.channel.forget_old_sessions(now);
    if (!peer->addresses.empty()) keep_in_touch(*peer, contact);
  }
}

void DtlsCarrier::keep_in_touch(Peer& peer, Contact& contact) {
  using Need = dtls::Schedule::Need;
  dtls::Schedule& schedule = contact.schedule;
  const dtls::Connection* connection = contact.channel.current();
  if (connection != nullptr && schedule.probe_due(peer, *connection, now_)) {
    say(contact, probe_word);
    expect_answer(peer, now_);
  }

  const Need need = schedule.need(peer, connection, now_);
  if (need == Need::none) {
    if (!schedule.is_calling()) return;
    // The session has come back to life.
    schedule.start_afresh();
    return handshakes_.hang_up(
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
  if (handshakes_.under_way(to) || !peer.settings.key || !calls_.take(now_)) return;
  handshakes_.call(peer, *peer.settings.key, to, now_);
  send_records(to);
}

std::optional<HandshakeTrouble> DtlsCarrier::handshake_trouble(PeerId peer) const {
  const auto contact = contacts_.find(peer);
  if (contact == contacts_.end()) return std::nullopt;
  return contact->second.schedule.trouble(now_);
}

}  // namespace bloat::daemon
