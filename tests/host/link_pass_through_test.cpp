#include "daemon/host/cable/link_pass_through.hpp"

#include <gtest/gtest.h>

#include <array>
#include <deque>

#include "support/property.hpp"

namespace bloat::daemon {
namespace {

using test::Choices;
using test::for_all;

/// A port, its partner and its daemon. Time passes in steps of a second.
struct CableEnd {
  static constexpr int negotiation_steps = 3;

  void step(Time now) {
    steps_up = plugged && !pass_through.holds_down() ? steps_up + 1 : 0;
    pass_through.update(has_carrier(), on_the_way.front(), now);
    on_the_way.pop_front();
  }
  [[nodiscard]] bool has_carrier() const { return steps_up > negotiation_steps; }

  LinkPassThrough pass_through{std::chrono::seconds(negotiation_steps + 2)};
  bool plugged = true;
  int steps_up = 0;
  std::deque<bool> on_the_way;  // What the far end has said, oldest first.
};

TEST(LinkPassThrough, AfterAnyHistoryBothPartnersHaveALinkJustIfBothArePluggedIn) {
  for_all(500, [](Choices& choices) {
    std::array<CableEnd, 2> ends;
    for (CableEnd& end : ends) end.on_the_way.assign(choices.between(1, 3), true);
    Time now;
    const auto step = [&](bool heard) {
      now += std::chrono::seconds(1);
      for (const int side : {0, 1}) {
        ends[side].on_the_way.push_back(heard && ends[1 - side].pass_through.link_up());
      }
      for (CableEnd& end : ends) end.step(now);
    };

    for (int change = 0; change < 8; ++change) {
      ends[choices.up_to(1)].plugged = choices.up_to(2) != 0;
      const bool heard = choices.up_to(3) != 0;
      for (auto steps = choices.up_to(7); steps > 0; --steps) step(heard);
    }
    for (int settling = 0; settling < 40; ++settling) step(true);
    for (int settled = 0; settled < 20; ++settled) {
      step(true);
      for (const CableEnd& end : ends) {
        ASSERT_EQ(end.has_carrier(), ends[0].plugged && ends[1].plugged);
      }
    }
  });
}

}  // namespace
}  // namespace bloat::daemon
