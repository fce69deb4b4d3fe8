#include "daemon/mesh/path_state.hpp"

#include <gtest/gtest.h>

namespace bloat::daemon {
namespace {

using namespace std::chrono_literals;

class DirectPathState : public testing::Test {
 protected:
  /// Has traffic for `span`, and returns how many requests were made.
  int talk_for(Duration span, const PathState::Session& session = {}) {
    int requests = 0;
    for (const Time end = now + span; now < end; now += 250ms) {
      state.note_traffic(now);
      requests += state.advance(session, now) == PathState::Step::request ? 1 : 0;
    }
    return requests;
  }

  static constexpr PathState::Session working{.is_established = true, .has_answered = true};
  PathState state;
  Time now;
};

TEST_F(DirectPathState, AsksOnlyWhenThereIsTraffic) {
  EXPECT_EQ(state.advance({}, now), PathState::Step::none);
  EXPECT_EQ(talk_for(250ms), 1);
}

TEST_F(DirectPathState, IsUsedOnlyOnceAnEchoHasComeBack) {
  state.note_introduced(now);
  talk_for(1s, {.is_established = true});
  EXPECT_FALSE(state.is_usable());
  talk_for(250ms, working);
  EXPECT_TRUE(state.is_usable());
}

TEST_F(DirectPathState, IsLeftWhenEchoesStopAndAskedForAgain) {
  state.note_introduced(now);
  talk_for(1s, working);
  const PathState::Session dead{.is_established = true, .has_answered = true, .unanswered = 2s};
  EXPECT_EQ(talk_for(250ms, dead), 0);
  EXPECT_FALSE(state.is_usable());
  EXPECT_GT(talk_for(6s, dead), 0);
}

TEST_F(DirectPathState, BacksOffWhereNoPathComesAbout) {
  talk_for(5min);
  const int requests = talk_for(10min);
  EXPECT_TRUE(requests > 0 && requests <= 60) << requests;
}

}  // namespace
}  // namespace bloat::daemon
