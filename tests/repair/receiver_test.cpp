#include <gtest/gtest.h>

#include "ends.hpp"
#include "support/property.hpp"

namespace bloat::test {
namespace {

using namespace std::chrono_literals;

Frames numbered_frames(std::size_t count) {
  Choices none({});
  return any_frames(count, none);
}

TEST(RepairReceiver, AsManyFramesAsThereIsParityAreRebuiltInOrder) {
  for_all(300, [](Choices& choices) {
    const Frames data = any_frames(choices.between(1, repair::max_group_size), choices);
    Frames wire = with_parity(data, choices.pick({0U, 77U, repair::sequence_range - 9}));
    ReceivingEnd end;
    // The receiver must have heard of the sender, or it cannot miss the first frames.
    const std::uint32_t first = repair::read_tagged(wire[0])->tag.sequence;
    end.receiver.take({as_octets("W"), {(first - 1) % repair::sequence_range}}, start, end);
    end.delivered.clear();

    for (std::size_t lost = choices.up_to(wire.size() - data.size()); lost > 0; --lost) {
      wire.erase(wire.begin() + static_cast<std::ptrdiff_t>(choices.up_to(wire.size() - 1)));
    }
    const auto parity_left = std::ranges::count_if(wire, repair::is_parity);
    const bool shuffled = choices.one_in(2);
    if (shuffled) std::shuffle(wire.begin(), wire.end(), std::minstd_rand(choices.up_to(999)));
    for (const Buffer& frame : wire) EXPECT_TRUE(end.take(frame) || shuffled);
    EXPECT_EQ(end.delivered, data);
    if (!shuffled) {
      EXPECT_EQ(end.receiver.repaired_frames(), data.size() + parity_left - wire.size());
    }
  });
}

TEST(RepairReceiver, UnderAnyLossItGivesOnlyTrueFramesOnceAndCountsTheRest) {
  for_all(60, [](Choices& choices) {
    const Frames data = any_frames(600, choices);
    const Frames wire = with_parity(data);
    std::minstd_rand random(choices.up_to(9999));
    const std::uint64_t percent = choices.up_to(60);
    ReceivingEnd end;
    for (const Buffer& frame : wire) {
      const bool is_at_an_end = &frame == &wire.front() || &frame == &wire.back();
      if (is_at_an_end || random() % 100 >= percent) end.take(frame);
      if (random() % 50 == 0) end.take(frame);
    }
    (void)end.advance(start + 1s);
    auto next = data.begin();
    for (const Buffer& frame : end.delivered) {
      next = std::find(next, data.end(), frame);
      ASSERT_NE(next++, data.end());
    }
    EXPECT_EQ(end.delivered.size() + end.receiver.lost_frames(), data.size());
  });
}

TEST(RepairReceiver, NoFrameWaitsUnlessAGapBeforeItCanBeMended) {
  const Frames data = numbered_frames(4);
  repair::Sender clean(0);
  DatagramBatch batch;
  for (const Buffer& frame : data) clean.add(frame, start, batch);
  EXPECT_EQ(clean.deadline(), std::nullopt);
  const Frames unprotected = take_frames(batch);

  for (const Frames& wire : {unprotected, with_parity(data)}) {
    ReceivingEnd end;
    end.take(wire[0]);
    EXPECT_EQ(end.delivered.size(), 1U);
    end.take(wire[2]);
    EXPECT_EQ(end.delivered.size(), wire == unprotected ? 2U : 1U);
  }
}

TEST(RepairReceiver, AGapIsGivenUpSoonAfterItsGroupIsOver) {
  const Frames wire = with_parity(numbered_frames(70));
  const auto next_group =
      std::ranges::find_if_not(wire.begin() + 64, wire.end(), repair::is_parity);
  for (const bool goes_on : {true, false}) {
    ReceivingEnd end;
    for (std::size_t i = 0; i < 64; ++i) {
      if (i != 10) end.take(wire[i]);
    }
    if (goes_on) end.take(*next_group);
    const repair::Time limit = start + (goes_on ? 2ms : 30ms);
    (void)end.advance(limit - 1us);
    EXPECT_EQ(end.delivered.size(), 10U);
    EXPECT_EQ(end.receiver.deadline(), limit);
    (void)end.advance(limit);
    EXPECT_EQ(end.delivered.size(), goes_on ? 64U : 63U);
  }
}

TEST(RepairReceiver, AFrameThatWasOnlyOvertakenIsNoLoss) {
  const Frames wire = with_parity(numbered_frames(4));
  ReceivingEnd end;
  for (const std::size_t i : {0, 2, 1, 3}) end.take(wire[i]);
  EXPECT_EQ(end.advance(start + 1s), (repair::Report{.frames = 4}));
  EXPECT_EQ(end.receiver.lost_frames(), 0U);
}

TEST(RepairReceiver, ASenderMayRestart) {
  const Frames data = numbered_frames(8);
  ReceivingEnd end;
  for (const std::uint32_t first : {5'000'000U, 100U, 16'000'000U}) {
    Frames wire = with_parity(data, first);
    wire.erase(wire.begin() + 3);
    end.delivered.clear();
    for (const Buffer& frame : wire) EXPECT_TRUE(end.take(frame));
    EXPECT_EQ(end.delivered, data);
  }
  EXPECT_EQ(end.receiver.lost_frames(), 0U);
}

TEST(RepairReceiver, ParityThatGivesNoFrameIsRefused) {
  Frames wire = with_parity(numbered_frames(2));
  ReceivingEnd end;
  end.take(wire[0]);
  wire[2][wire[2].size() - 5] ^= 0x55;  // The upper half of the symbol's length.
  EXPECT_FALSE(end.take(wire[2]));
  EXPECT_EQ(end.delivered.size(), 1U);
}

}  // namespace
}  // namespace bloat::test
