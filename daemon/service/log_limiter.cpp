#include "daemon/service/log_limiter.hpp"

#include <utility>

namespace bloat::daemon {

std::optional<std::uint64_t> LogLimiter::admit(const void* kind, Time now) {
  Account& account = account_of(kind);
  if (!account.messages.take(now)) {
    ++account.suppressed;
    return std::nullopt;
  }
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
