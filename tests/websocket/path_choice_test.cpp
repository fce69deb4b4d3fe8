#include "daemon/carrier/websocket/path_choice.hpp"

#include <gtest/gtest.h>

namespace bloat::daemon {
namespace {

using namespace std::chrono_literals;

/// A busy session, on a network whose parts can be turned off.
class StreamChoice : public testing::Test {
 protected:
  void run_for(Duration span) {
    for (const Time end = now + span; now < end; now += 250ms) {
      if (choice.uses_stream() ? passes_tcp : passes_udp) {
        facts.troubled_since.reset();
      } else if (!facts.troubled_since) {
        facts.troubled_since = now;
      }
      const bool used_stream = choice.uses_stream();
      const PathChoice::Steps steps = choice.advance(facts, now);
      if (steps.probe_udp && (passes_udp || passes_probes)) choice.note_probe_answered(now);
      if (steps.dial) passes_tcp ? choice.note_stream_open(now) : choice.note_stream_closed(now);
      dials += steps.dial ? 1 : 0;
      hang_ups += steps.hang_up ? 1 : 0;
      moves += choice.uses_stream() != used_stream ? 1 : 0;
    }
  }

  PathChoice choice;
  PathChoice::Facts facts;
  Time now;
  bool passes_udp = true;
  bool passes_probes = false;
  bool passes_tcp = true;
  int dials = 0;
  int hang_ups = 0;
  int moves = 0;
};

TEST_F(StreamChoice, MovesToAStreamInSecondsAndBack) {
  run_for(1min);
  EXPECT_EQ(dials, 0);
  passes_udp = false;
  run_for(3s);
  EXPECT_TRUE(choice.uses_stream());
  run_for(1min);
  passes_udp = true;
  run_for(3s);
  EXPECT_FALSE(choice.uses_stream());
  EXPECT_EQ(hang_ups, 0) << "the other end may still be sending on the stream";
  run_for(10s);
  EXPECT_TRUE(dials == 1 && hang_ups == 1 && moves == 2);
}

TEST_F(StreamChoice, DialsLessAndLessOftenWhileNothingPasses) {
  passes_udp = passes_tcp = false;
  run_for(1min);
  EXPECT_TRUE(dials > 10 && dials < 25) << dials;
}

TEST_F(StreamChoice, AFirewallThatPassesOnlyHandshakesIsLeftToo) {
  passes_udp = false;
  passes_probes = true;
  run_for(1min);
  EXPECT_EQ(dials, 0) << "without any session, the key may be wrong";
  facts.has_had_session = true;
  run_for(250ms);
  EXPECT_TRUE(choice.uses_stream());
  run_for(30min);
  EXPECT_LT(moves, 25);
}

}  // namespace
}  // namespace bloat::daemon
