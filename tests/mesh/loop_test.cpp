#include <gtest/gtest.h>

#include "daemon/routing/loop_detector.hpp"

namespace bloat::daemon {
namespace {

using namespace std::chrono_literals;

constexpr PeerId port_a{1};
constexpr PeerId port_b{2};
constexpr PeerId port_c{3};

TEST(LoopDetector, AHostMayRepeatItself) {
  LoopDetector loops;
  for (Time now; now < Time(1s); now += 10ms) {
    EXPECT_FALSE(loops.check(as_octets("who has"), port_a, now));
  }
}

/// What the detector says when `frame` comes by `first` and then by `second`.
auto comes_twice(LoopDetector& loops, std::string_view frame, PeerId first, PeerId second,
                 Time now = {}) {
  std::ignore = loops.check(as_octets(frame), first, now);
  return loops.check(as_octets(frame), second, now);
}

TEST(LoopDetector, AStationThatMovesIsNoLoopButACircleIs) {
  LoopDetector loops;
  EXPECT_FALSE(comes_twice(loops, "one", port_a, port_b));
  EXPECT_FALSE(comes_twice(loops, "two", port_a, port_b));
  EXPECT_TRUE(comes_twice(loops, "three", port_a, port_b));
  EXPECT_EQ(comes_twice(loops, "four", port_a, port_b, Time(1s)).value().other_end, port_a);

  EXPECT_FALSE(comes_twice(loops, "later", port_a, port_a, Time(1min)));
}

TEST(LoopDetector, TheSenderOfTheFramesIsNotBlamedForTheLoop) {
  LoopDetector loops;
  EXPECT_FALSE(comes_twice(loops, "its own repeat", port_c, port_c));
  EXPECT_FALSE(comes_twice(loops, "one", port_c, port_b));
  EXPECT_FALSE(comes_twice(loops, "two", port_c, port_b));
  EXPECT_EQ(comes_twice(loops, "three", port_c, port_b).value().other_end, std::nullopt);
  EXPECT_EQ(loops.check(as_octets("one"), port_a, Time(1ms)).value().other_end, port_b);
}

}  // namespace
}  // namespace bloat::daemon
