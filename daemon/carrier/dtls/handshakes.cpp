#include "daemon/carrier/dtls/handshakes.hpp"

#include <fmt/core.h>

namespace bloat::daemon::dtls {
namespace {

using namespace std::chrono_literals;

constexpr auto unanswered_call_timeout = 1900ms;
constexpr auto handshake_timeout = 3s;
constexpr std::size_t max_callers = 128;
/// OpenSSL keeps what comes out of turn. Both bounds are far above what a handshake needs.
constexpr std::size_t max_handshake_records = 40;
constexpr std::size_t max_handshake_record_size = 2048;

/// A cookie is good for one address, during one minute of the clock.
std::string describe_caller(const Location& from, Time now) {
  return fmt::format("{} {}", to_string(from), now.time_since_epoch() / 1min);
}

}  // namespace

Handshakes::Handshakes(Context context, Identify identify, DatagramBatch& out)
    : context_(std::move(context)), identify_(std::move(identify)), out_(out) {}

void Handshakes::call(PeerId peer, const Key& key, const Location& to, Time now) {
  Pending& pending = pending_[to] = {std::make_unique<Session>(context_, out_), peer, now};
  pending.session->call(key);
}

Handshakes::Step Handshakes::take(const Record& record, const Location& from, bool expected,
                                  Time now) {
  const auto entry = pending_.find(from);
  if (const auto random = record.hello_random()) {
    const bool repeated = entry != pending_.end() && !entry->second.session->is_client() &&
                          entry->second.session->hello_random() == *random;
    return repeated
               ? Step{}
               : take_hello(record, *random, from, expected ? for_peers_ : for_strangers_, now);
  }
  if (entry == pending_.end()) return {Drop::unauthenticated};

  if (record.whole.size() > max_handshake_record_size ||
      ++entry->second.records > max_handshake_records) {
    return conclude(entry, Session::Progress::failed);
  }
  entry->second.answered = true;
  const Session::Progress progress = entry->second.session->continue_handshake(record);
  // Under a wrong key the last message is noise, which DTLS discards without failing.
  if (progress == Session::Progress::waiting && record.encrypted) return {Drop::handshake_failed};
  return conclude(entry, progress);
}

Handshakes::Step Handshakes::take_hello(const Record& hello, const HelloRandom& random,
                                        const Location& from, Allowance& allowance, Time now) {
  if (!allowance.hellos.take(now)) return {Drop::unauthenticated};
  if (!listener_) listener_ = std::make_unique<Session>(context_, out_);
  if (!listener_->listen(hello, context_.cookie_for(as_octets(describe_caller(from, now))))) {
    return out_.empty() ? Step{Drop::unauthenticated} : Step{};
  }
  std::unique_ptr<Session> session = std::move(listener_);
  if (prefers_own_call(random, from)) return {};
  if (!allowance.key_exchanges.take(now)) return {Drop::handshake_failed};

  make_room_for_caller();
  const auto entry =
      pending_.insert_or_assign(from, Pending{std::move(session), PeerId::none, now, true}).first;
  return conclude(entry, entry->second.session->answer([this, entry](std::string_view identity) {
    const Peer* peer = identify_(identity, entry->first);
    if (peer == nullptr || !peer->settings.key) return Bytes();
    entry->second.peer = peer->id;
    return peer->settings.key->secret();
  }));
}

/// When two calls cross, both sides let the one with the larger random number go on. A hello that
/// is our own, sent back by somebody without the key, would have us talk to ourselves.
bool Handshakes::prefers_own_call(const HelloRandom& theirs, const Location& from) const {
  return std::ranges::any_of(pending_, [&](const auto& entry) {
    const auto& [location, pending] = entry;
    if (!pending.session->is_client()) return false;
    const HelloRandom ours = pending.session->hello_random();
    return ours == theirs || (location == from && pending.answered && ours > theirs);
  });
}

void Handshakes::make_room_for_caller() {
  std::size_t callers = 0;
  auto oldest = pending_.end();
  for (auto entry = pending_.begin(); entry != pending_.end(); ++entry) {
    if (entry->second.session->is_client()) continue;
    if (callers++ == 0 || entry->second.started < oldest->second.started) oldest = entry;
  }
  if (callers >= max_callers) pending_.erase(oldest);
}

Handshakes::Step Handshakes::conclude(Entry entry, Session::Progress progress) {
  if (progress == Session::Progress::waiting) return {};
  auto ended = pending_.extract(entry);
  if (progress == Session::Progress::failed) return {Drop::handshake_failed};
  return {.peer = ended.mapped().peer, .session = std::move(ended.mapped().session)};
}

void Handshakes::tick(Time now, const std::function<void(const Location&)>& send) {
  std::erase_if(pending_, [now](const auto& entry) {
    const Pending& pending = entry.second;
    return now - pending.started > (pending.answered ? handshake_timeout : unanswered_call_timeout);
  });
  for (auto& [location, pending] : pending_) {
    pending.session->retransmit();
    send(location);
  }
}

}  // namespace bloat::daemon::dtls
