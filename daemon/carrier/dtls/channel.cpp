#include "daemon/carrier/dtls/channel.hpp"

#include <utility>

namespace bloat::daemon::dtls {
namespace {

using namespace std::chrono_literals;

// A peer that has restarted cannot tell us so, since it has lost the session. Silence does.
constexpr auto silence_before_probe = 1500ms;
constexpr auto probe_interval = 450ms;
constexpr auto silence_before_call = 3s;
constexpr auto call_interval = 2s;

// Fresh keys bound what a stolen one reveals, and keep AES-GCM far from its limits.
constexpr auto session_lifetime = 1h;
constexpr std::uint64_t session_records = 1 << 28;
constexpr auto old_session_grace = 10s;

/// How many records a peer may have sent into the void while it moved.
constexpr std::uint64_t roaming_window = 1 << 22;

}  // namespace

void Channel::adopt(std::unique_ptr<Session> session, Time now) {
  previous_ = std::exchange(current_, std::move(session));
  established_ = previous_used_ = now;
  calls_ = 0;
}

Session::Opened Channel::open(const Record& record, MutableBytes space, Time now) {
  using enum Session::Verdict;
  Session::Opened opened = current_ ? current_->open(record, space) : Session::Opened{forged};
  if (opened.verdict == closed) {
    current_.reset();
    last_call_ = long_ago;
  }
  if (opened.verdict == data || opened.verdict == closed || !previous_) return opened;

  const Session::Opened late = previous_->open(record, space);
  if (late.verdict == closed) previous_.reset();
  if (late.verdict != data) return opened;
  previous_used_ = now;
  return {data, late.data};
}

bool Channel::might_continue_with(const Record& record) const {
  return current_ && record.sequence > current_->newest_sequence() &&
         record.sequence - current_->newest_sequence() < roaming_window;
}

bool Channel::probe_due(Duration silence, Time now) {
  if (!current_ || silence < silence_before_probe || now - last_probe_ < probe_interval) {
    return false;
  }
  last_probe_ = now;
  return true;
}

std::optional<std::size_t> Channel::call_due(Duration silence, Time now) {
  const bool wanted = !current_ || silence >= silence_before_call ||
                      now - established_ >= session_lifetime ||
                      current_->sealed_records() + current_->newest_sequence() >= session_records;
  if (!wanted || now - last_call_ < call_interval) return std::nullopt;
  last_call_ = now;
  return calls_++;
}

void Channel::forget_old_session(Time now) {
  if (now - previous_used_ > old_session_grace) previous_.reset();
}

}  // namespace bloat::daemon::dtls
