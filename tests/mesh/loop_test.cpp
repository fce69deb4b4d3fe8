#include <gtest/gtest.h>

#include "daemon/routing/loop_detector.hpp"

namespace bloat::daemon {
namespace {

using namespace std::chrono_literals;

constexpr PeerId port_a{1};
constexpr PeerId port_b{2};

TEST(LoopDetector, AHostMayRepeatItself) {
  LoopDetector loops;
  for (Time now; now < Time(1s); now += 10ms) {
    EXPECT_FALSE(loops.check(as_octets("who has"), port_a, now));
  }
}

TEST(LoopDetector, AStationThatMovesIsNoLoopButACircleIs) {
  LoopDetector loops;
  const auto comes_back = [&](std::string_view frame) {
    std::ignore = loops.check(as_octets(frame), port_a, Time());
    return loops.check(as_octets(frame), port_b, Time());
  };
  EXPECT_FALSE(comes_back("one"));
  EXPECT_FALSE(comes_back("two"));
  EXPECT_EQ(comes_back("three").value_or(LoopDetector::Looped()).other_end, port_a);

  EXPECT_FALSE(loops.check(as_octets("later"), port_a, Time(1min)));
  EXPECT_FALSE(loops.check(as_octets("later"), port_a, Time(1min)));
}

}  // namespace
}  // namespace bloat::daemon
