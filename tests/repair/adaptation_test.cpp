// Both ends, joined by a simulated link.
#include <gtest/gtest.h>

#include "ends.hpp"

namespace bloat::test {
namespace {

using namespace std::chrono_literals;

class Link : repair::FrameSink {
 public:
  struct Totals {
    double data = 0;
    double parity = 0;
    double delivered = 0;

    [[nodiscard]] double overhead() const { return parity / data; }
    [[nodiscard]] double lost() const { return data - delivered; }
  };

  /// Sends so many frames in each millisecond.
  Totals run(std::chrono::milliseconds time, int frames) {
    totals_ = {};
    for (const repair::Time end = now + time; now < end; now += 1ms) {
      for (int i = 0; i < frames; ++i, ++totals_.data) sender.add(frame_, now, batch_);
      sender.advance(now, batch_);
      carry();
    }
    return totals_;
  }

  /// Waits until nothing is on its way, and counts what arrives meanwhile.
  Totals run_out(std::chrono::milliseconds time, int frames) {
    run(40ms, 0);
    Totals totals = run(time, frames);
    totals.delivered += run(40ms, 0).delivered;
    return totals;
  }

  double burst_chance = 0;
  int burst_length = 1;
  std::size_t capacity = SIZE_MAX;  ///< Frames in a millisecond. The others are lost.
  repair::Duration queue_delay{};

  repair::Time now = start;
  repair::Sender sender{0};
  repair::Receiver receiver;

 private:
  void carry() {
    const repair::Time arrival = now + 5ms + queue_delay;
    for (std::size_t i = 0; i < batch_.size(); ++i) {
      const std::optional<repair::Parity> parity = repair::read_parity(batch_[i]);
      if (parity) ++totals_.parity;
      if (burst_left_ == 0 && chance_(random_) < burst_chance) burst_left_ = burst_length;
      const double share_carried =
          static_cast<double>(capacity) / static_cast<double>(batch_.size());
      if (burst_left_ > 0) {
        --burst_left_;
      } else if (chance_(random_) < share_carried) {
        parity ? receiver.take(*parity, arrival, *this)
               : receiver.take(repair::read_tagged(batch_[i]).value(), arrival, *this);
      }
    }
    batch_.clear();
    if (const auto report = receiver.advance(arrival, *this)) sender.take(*report, now);
  }
  void take_frame(Bytes /*frame*/) override { ++totals_.delivered; }

  const Buffer frame_ = Buffer(1400, 'W');
  DatagramBatch batch_;
  Totals totals_;
  std::mt19937 random_{3252};
  std::uniform_real_distribution<> chance_;
  int burst_left_ = 0;
};

TEST(RepairAdaptation, ParityComesWithLossAndGoesWithIt) {
  Link link;
  link.run(300ms, 20);
  EXPECT_EQ(link.run(500ms, 20).parity, 0);

  link.burst_chance = 0.01;
  link.run(500ms, 20);
  const Link::Totals lossy = link.run_out(2s, 20);
  EXPECT_EQ(lossy.lost(), 0);
  EXPECT_LT(lossy.overhead(), 0.13);
  EXPECT_NEAR(link.receiver.loss(), 0.01, 0.004);
  EXPECT_NEAR(link.sender.control().reported_loss(), 0.01, 0.004);

  link.burst_chance = 0;
  link.run(600ms, 20);
  EXPECT_EQ(link.run(500ms, 20).parity, 0);
}

TEST(RepairAdaptation, TheFirstLossOfATransferIsMended) {
  Link link;
  link.burst_chance = 0.01;
  EXPECT_EQ(link.run_out(100ms, 20).lost(), 0);
  EXPECT_GT(link.receiver.repaired_frames(), 0);
}

TEST(RepairAdaptation, BurstsOfThreeAreMended) {
  Link link;
  link.burst_chance = 0.0033;
  link.burst_length = 3;
  link.run(500ms, 20);
  const Link::Totals totals = link.run_out(2s, 20);
  EXPECT_EQ(totals.lost(), 0);
  EXPECT_LT(totals.overhead(), 0.25);
}

TEST(RepairAdaptation, ShortGroupsAreClosedAndMendedWithinTheBound) {
  Link link;
  link.burst_chance = 0.01;
  link.run(2s, 1);
  const Link::Totals totals = link.run_out(10s, 1);
  EXPECT_LE(totals.lost(), 2);
  EXPECT_LT(totals.overhead(), 0.56);

  link.run(1ms, 1);
  EXPECT_GT(link.run(4ms, 0).parity, 0);
}

TEST(RepairAdaptation, LossAtAFullQueueGetsNoParity) {
  Link link;
  link.run(300ms, 10);
  link.queue_delay = 20ms;
  link.capacity = 19;
  const Link::Totals totals = link.run(1s, 20);
  EXPECT_GT(totals.lost(), 500);
  EXPECT_EQ(totals.parity, 0);
}

TEST(RepairAdaptation, ALongerRouteIsNotTakenForAQueue) {
  Link link;
  link.run(300ms, 10);
  link.run(100ms, 0);
  link.queue_delay = 40ms;
  link.burst_chance = 0.01;
  link.run(300ms, 10);
  EXPECT_TRUE(link.sender.control().wants_parity(link.now));
}

TEST(RepairAdaptation, OnALossyLinkAQueueStopsParityOnlyWhenItOverflows) {
  Link link;
  link.burst_chance = 0.01;
  link.run(500ms, 20);
  link.queue_delay = 20ms;
  link.run(1s, 20);
  EXPECT_EQ(link.receiver.lost_frames(), 0);

  link.capacity = 18;
  link.run(50ms, 20);
  EXPECT_EQ(link.run(500ms, 20).parity, 0);
}

TEST(RepairAdaptation, ParityBacksOffWhenLossRisesWithTheRate) {
  Link link;
  link.burst_chance = 0.005;
  link.capacity = 24;  // A policer, which delays nothing.
  link.run(1s, 10);
  EXPECT_TRUE(link.sender.control().wants_parity(link.now));
  link.run(500ms, 24);
  EXPECT_TRUE(link.sender.control().backing_off(link.now));
  EXPECT_EQ(link.run(1s, 24).parity, 0);

  link.run(1s, 10);
  EXPECT_TRUE(link.sender.control().wants_parity(link.now));
}

TEST(RepairAdaptation, LossThatRisesByItselfGetsMoreParity) {
  Link link;
  link.burst_chance = 0.005;
  link.run(1s, 20);
  link.burst_chance = 0.05;
  link.run(500ms, 20);
  const Link::Totals totals = link.run_out(1s, 20);
  EXPECT_EQ(totals.lost(), 0);
  EXPECT_LT(totals.overhead(), 0.5);
}

}  // namespace
}  // namespace bloat::test
