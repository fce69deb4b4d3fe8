#include "daemon/carrier/dtls/handshakes.hpp"

#include <fmt/core.h>

namespace bloat::daemon::dtls {
namespace {

using namespace std::chrono_literals;

// Both intervals are a little short of a whole number of ticks, which come every 250 ms. They do
// not grow, since that would delay a peer that starts late, and a flight is one small datagram.
constexpr auto repeat_interval = 450ms;
constexpr auto introduced_repeat_interval = 200ms;
/// How long a flight waits for its answer. At a round trip of 3 s that allows ten tries.
constexpr auto flight_timeout = 8s;
constexpr std::size_t max_callers = 384;
/// Enough for every flight to be repeated for as long as it may be.
constexpr std::size_t max_handshake_records = 400;

}  // namespace

Handshakes::Handshakes(Context context, Identify identify, DatagramBatch& out)
    : context_(std::move(context)), identify_(std::move(identify)), out_(out) {}

bool Handshakes::is_making_session(const Location& with) const {
  const auto entry = pending_.find(with);
  return entry != pending_.end() && !entry->second.handshake->is_upgrade();
}

bool Handshakes::is_answered(PeerId peer) const {
  return std::ranges::any_of(pending_, [peer](const auto& entry) {
    return entry.second.peer == peer && entry.second.answered &&
           !entry.second.handshake->is_upgrade();
  });
}

void Handshakes::call(PeerId peer, const Key& key, IdentityKind kind, const Location& to,
                      Time now) {
  Pending& pending = pending_[to] = {std::make_unique<Handshake>(context_, out_), peer, to, now};
  pending.handshake->call(key, kind);
}

void Handshakes::cancel_calls(const std::function<bool(const Call&)>& is_unwanted) {
  std::erase_if(pending_, [&](const auto& entry) {
    const auto& [to, pending] = entry;
    return pending.is_call() && is_unwanted({pending.peer, to, pending.answered});
  });
}

Handshakes::Step Handshakes::take(const Record& record, const Location& from, bool expected,
                                  Time now) {
  using enum Handshake::Progress;
  const auto entry = pending_.find(from);
  const auto random = record.hello_random();
  const bool is_repeated_hello = random && entry != pending_.end() &&
                                 !entry->second.handshake->is_client() &&
                                 entry->second.handshake->hello_random() == *random;
  if (random && !is_repeated_hello) {
    return take_hello(record, *random, from, expected ? for_peers_ : for_strangers_, now);
  }
  if (entry == pending_.end()) return {Step::Outcome::stray};

  Pending& pending = entry->second;
  pending.location = from;
  if (++pending.records > max_handshake_records) return conclude(entry, failed);
  if (is_repeated_hello) {
    pending.handshake->repeat_flight();
    pending.flight_sent = now;
    return {};
  }
  const Handshake::Progress progress = pending.handshake->take(record);
  if (progress == advanced || progress == established) {
    pending.round_trip = std::min(pending.round_trip, now - pending.flight_began);
    pending.flight_began = pending.flight_sent = now;
    note_answer(pending);
  }
  return conclude(entry, progress);
}

/// Of a configured peer's addresses, the first that answers is the only one to be pursued.
void Handshakes::note_answer(Pending& pending) {
  const bool is_first = !std::exchange(pending.answered, true);
  if (!is_first || pending.handshake->caller() != IdentityKind::configured) return;
  cancel_calls([&](const Call& call) { return call.peer == pending.peer && !call.answered; });
}

Handshakes::Step Handshakes::take_hello(const Record& hello, const HelloRandom& random,
                                        const Location& from, RateLimits& limits, Time now) {
  if (!limits.hellos.take(now)) return {Step::Outcome::stray};
  if (!listener_) listener_ = std::make_unique<Handshake>(context_, out_);
  if (!listener_->listen(hello, cookies_for(from, now))) {
    return out_.empty() ? Step{Step::Outcome::stray} : Step{};
  }
  std::unique_ptr<Handshake> handshake = std::move(listener_);
  if (prefers_own_call(random, from)) return {};
  if (!limits.key_exchanges.take(now)) return {Step::Outcome::too_many};

  make_room_for_caller();
  const auto entry =
      pending_.insert_or_assign(from, Pending{std::move(handshake), PeerId::none, from, now}).first;
  entry->second.answered = true;
  return conclude(entry, entry->second.handshake->answer([this, entry](std::string_view identity) {
    const Caller caller = identify_(identity, entry->first);
    entry->second.peer = caller.peer;
    return caller.key;
  }));
}

/// A cookie is good for one address, in the minute of the clock when it was given and in the next.
Handshake::Cookies Handshakes::cookies_for(const Location& caller, Time now) const {
  const auto cookie_at = [&](Time time) {
    const std::string text =
        fmt::format("{} {}", to_string(caller), time.time_since_epoch() / 1min);
    return context_.cookie_for(as_octets(text));
  };
  return {cookie_at(now), cookie_at(now - 1min)};
}

/// When two calls cross, both sides keep the one with the larger random number. Our own hello,
/// reflected by somebody without the key, is refused too: it would make a session with ourselves.
bool Handshakes::prefers_own_call(const HelloRandom& theirs, const Location& from) const {
  return std::ranges::any_of(pending_, [&](const auto& entry) {
    const auto& [location, pending] = entry;
    if (!pending.handshake->is_client()) return false;
    const HelloRandom ours = pending.handshake->hello_random();
    return ours == theirs ||
           (location == from && pending.is_call() && pending.answered && ours > theirs);
  });
}

void Handshakes::make_room_for_caller() {
  std::size_t callers = 0;
  auto oldest = pending_.end();
  for (auto entry = pending_.begin(); entry != pending_.end(); ++entry) {
    if (entry->second.handshake->is_client()) continue;
    if (callers++ == 0 || entry->second.flight_began < oldest->second.flight_began) oldest = entry;
  }
  if (callers >= max_callers) pending_.erase(oldest);
}

Handshakes::Step Handshakes::conclude(Entry entry, Handshake::Progress progress) {
  using enum Handshake::Progress;
  if (progress == waiting || progress == advanced) return {};
  if (progress == stray) return {Step::Outcome::stray};

  const Pending ended = std::move(pending_.extract(entry).mapped());
  Step step{.outcome = progress == wrong_key ? Step::Outcome::wrong_key : Step::Outcome::failed,
            .peer = ended.peer,
            .introduced = ended.handshake->caller() == IdentityKind::introduced,
            .upgrade = ended.handshake->is_upgrade(),
            .failure = ended.handshake->failure(),
            .round_trip = ended.round_trip};
  if (progress == established) {
    step.outcome = Step::Outcome::established;
    step.result = ended.handshake->finish();
  }
  return step;
}

void Handshakes::tick(Time now, const std::function<void(const Location&)>& send) {
  std::erase_if(pending_, [now](const auto& entry) {
    const Pending& pending = entry.second;
    const Time since = pending.handshake->is_client() ? pending.flight_began : pending.flight_sent;
    return now - since >= flight_timeout;
  });
  for (auto& [location, pending] : pending_) {
    const bool introduced = pending.handshake->caller() == IdentityKind::introduced;
    const Duration interval = introduced ? introduced_repeat_interval : repeat_interval;
    if (!pending.handshake->is_client() || now - pending.flight_sent < interval) continue;
    pending.handshake->repeat_flight();
    pending.flight_sent = now;
    send(pending.location);
  }
}

}  // namespace bloat::daemon::dtls
