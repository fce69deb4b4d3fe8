#include "bloat/codec/dense/load_gauge.hpp"

#include <gtest/gtest.h>

namespace bloat::dense {
namespace {

using namespace std::chrono_literals;

constexpr LoadGauge::Time boot{};
constexpr LoadGauge::Load full_segment{.octets = 1500, .is_tcp = true};

/// Whether `count` packets each way, one in each `interval`, ever make the traffic heavy.
bool turns_heavy(const LoadGauge::Load& load, int count, std::chrono::microseconds interval) {
  LoadGauge gauge;
  for (int i = 0; i < count; ++i) {
    gauge.note_sent(load, boot + i * interval);
    gauge.note_received(load, boot + i * interval);
    if (gauge.heavy(boot + i * interval)) return true;
  }
  return false;
}

TEST(LoadGauge, PingsLookupsHandshakesAndTypingAreLight) {
  EXPECT_FALSE(turns_heavy({.octets = 84}, 5000, 10ms));
  EXPECT_FALSE(turns_heavy({.octets = 1500}, 5000, 50ms));
  EXPECT_FALSE(turns_heavy({.octets = 300}, 50, 0ms));
  EXPECT_FALSE(turns_heavy(full_segment, 6, 0ms));
  EXPECT_FALSE(turns_heavy({.octets = 88, .is_tcp = true}, 5000, 30ms));
}

TEST(LoadGauge, FloodsAndTransfersAreHeavyEvenOnASlowLink) {
  EXPECT_TRUE(turns_heavy({.octets = 84}, 200, 100us));
  EXPECT_TRUE(turns_heavy(full_segment, 10, 0ms));
  EXPECT_TRUE(turns_heavy(full_segment, 20, 170ms)) << "all that XML gets through 256 kbit/s";
}

TEST(LoadGauge, ADownloadMakesWhatIsSentHeavyUntilItIsOver) {
  LoadGauge gauge;
  gauge.note_received({.octets = 65'000, .packets = 45, .is_tcp = true}, boot);
  EXPECT_TRUE(gauge.heavy(boot + 900ms));
  gauge.note_sent({.octets = 84}, boot + 900ms);
  EXPECT_FALSE(gauge.heavy(boot + 1s));
}

TEST(LoadGauge, ABacklogIsHeavy) {
  LoadGauge gauge;
  gauge.note_backlog(boot);
  EXPECT_TRUE(gauge.heavy(boot));
}

}  // namespace
}  // namespace bloat::dense
