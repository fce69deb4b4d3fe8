#include "daemon/signals/link_state.hpp"

namespace bloat::daemon {
namespace {

using namespace std::chrono_literals;

/// A peer that has no port sends nothing by itself, so it is asked after this much silence.
constexpr auto silence_before_link_question = 150ms;
constexpr auto silence_before_link_down = 700ms;

}  // namespace

void LinkState::take(const Peer& peer, const Notice& notice) {
  if (const auto state = notice.number(NoticeOption::link_state)) {
    far_ports_[peer].is_up = *state != 0;
  } else if (!peer.abilities.has(Ability::link_state)) {
    far_ports_[peer].is_up = true;
  }
}

void LinkState::tick(bool port_is_up, Time now) {
  if (!started_) started_ = now;
  far_ports_.forget_gone(peers_);
  const NoticeOptions state = NoticeOptions().add(NoticeOption::link_state, port_is_up ? 1 : 0);
  for (Peer* peer : peers_.configured_or_learned()) {
    // A question also finds a peer that has been restarted, and no longer knows of our port.
    const bool asks = peer->liveness.silence(now) >= silence_before_link_question;
    const bool tells = peer->abilities.has(Ability::link_state);
    if (!asks && !tells) continue;
    signalling_.send(*peer,
                     {.kind = asks ? Notice::Kind::question : Notice::Kind::alive,
                      .options = tells ? state.octets() : Bytes()},
                     now);
  }
}

bool LinkState::far_end_is_up(Time now) const {
  if (now - started_.value_or(now) < silence_before_link_down) return true;
  return std::ranges::any_of(peers_.configured_or_learned(), [&](const Peer* peer) {
    const FarPort* port = far_ports_.find(peer->id);
    return peer->liveness.silence(now) < silence_before_link_down &&
           (port == nullptr || port->is_up);
  });
}

}  // namespace bloat::daemon
