#include "daemon/service/log_limiter.hpp"

#include <gtest/gtest.h>

namespace bloat::daemon {
namespace {

TEST(LogLimiter, LetsABurstThroughThenOneAPeriodAndCountsTheRest) {
  LogLimiter limiter;
  const LogLimiter::Time start(std::chrono::hours(1));
  const char noisy = 0;
  const char quiet = 0;
  for (int i = 0; i < LogLimiter::burst; ++i) EXPECT_EQ(limiter.admit(&noisy, start), 0U);
  for (int i = 0; i < 25; ++i) EXPECT_FALSE(limiter.admit(&noisy, start));
  EXPECT_EQ(limiter.admit(&quiet, start), 0U);
  EXPECT_EQ(limiter.admit(&noisy, start + LogLimiter::period), 25U);
  EXPECT_FALSE(limiter.admit(&noisy, start + LogLimiter::period));
}

}  // namespace
}  // namespace bloat::daemon
