#include "daemon/service/log_limiter.hpp"

#include <algorithm>
#include <utility>

namespace bloat::daemon {

std::optional<std::uint64_t> LogLimiter::admit(const void* kind, Time now) {
  Account& account = account_of(kind);
  if (account.paid_until > now + (burst - 1) * period) {
    ++account.suppressed;
    return std::nullopt;
  }
  account.paid_until = std::max(account.paid_until, now) + period;
  return std::exchange(account.suppressed, 0);
}

LogLimiter::Account& LogLimiter::account_of(const void* kind) {
  for (Account& account : accounts_) {
    if (account.kind == nullptr) account.kind = kind;
    if (account.kind == kind) return account;
  }
  return accounts_.back();
}

}  // namespace bloat::daemon
