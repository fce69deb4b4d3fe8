// The pacer on a simulated link, and the queues in front of it.
#include "daemon/tunnel/pacer.hpp"

#include <gtest/gtest.h>

#include <deque>

#include "daemon/tunnel/flow_queues.hpp"
#include "support/packets.hpp"

namespace bloat::daemon {
namespace {

using namespace std::chrono_literals;

/// A sender that always has more, behind a link with a queue of 20 ms.
struct PacedLink {
  struct Totals {
    double octets = 0;
    double delay = 0;  // Of all those octets together, in seconds.
    double seconds = 0;

    [[nodiscard]] double rate() const { return octets / seconds; }
    [[nodiscard]] double mean_delay() const { return delay / octets; }
  };

  Totals run(std::chrono::seconds time) {
    Totals totals{.seconds = static_cast<double>(time.count())};
    for (const Time end = now + time; now < end; now += 500us) {
      for (; !returning.empty() && returning.front().first <= now; returning.pop_front()) {
        const dense::Probe& probe = returning.front().second;
        pacer.take(probe.sent, probe.answer.value(), now);
      }
      const std::size_t room = pacer.room(sent, true, now);
      if (room > 0) send(room, totals);
    }
    return totals;
  }

  void send(std::size_t room, Totals& totals) {
    free_at = std::max(free_at, now + others_queue);
    if (auto probe = pacer.probe(sent, now)) {
      // The two clocks differ.
      probe->answer = {probe_clock(free_at + way + 30min), static_cast<std::uint32_t>(sent)};
      returning.emplace_back(free_at + 2 * way, *probe);
    }
    for (std::size_t taken = 0; taken < room && free_at - now < 20ms; taken += 1400, sent += 1400) {
      totals.octets += 1400;
      totals.delay += 1400 * std::chrono::duration<double>(free_at - now).count();
      free_at += std::chrono::round<Duration>(std::chrono::duration<double>(1400 / rate));
    }
  }

  double rate = 25e6;
  Duration way = 100us;
  Duration others_queue{};

  Pacer pacer;
  Time now{1h};
  Time free_at = now;
  std::uint64_t sent = 0;
  std::deque<std::pair<Time, dense::Probe>> returning;
};

TEST(Pacer, KeepsALinkFullAndItsQueueShort) {
  for (const auto& [rate, way] : {std::pair(25e6, 100us), {25e6, 20'000us}, {2.5e6, 5000us}}) {
    PacedLink link{.rate = rate, .way = way};
    link.run(3s);
    const PacedLink::Totals totals = link.run(20s);
    EXPECT_GT(totals.rate(), 0.98 * rate) << rate << " " << way.count();
    EXPECT_LT(totals.mean_delay(), 0.003) << rate << " " << way.count();
  }
}

TEST(Pacer, FollowsALinkWhoseRateChanges) {
  PacedLink link;
  for (const double rate : {25e6, 50e6, 10e6}) {
    link.rate = rate;
    link.run(3s);
    const PacedLink::Totals totals = link.run(3s);
    EXPECT_GT(totals.rate(), 0.97 * rate);
    EXPECT_LT(totals.mean_delay(), 0.003);
  }
}

TEST(Pacer, DoesNotYieldToADelayThatItHasNotCaused) {
  PacedLink link;
  link.run(2s);
  link.others_queue = 10ms;
  EXPECT_GT(link.run(20s).rate(), 0.96 * link.rate);
}

TEST(Pacer, LeavesAFastLinkAlone) {
  PacedLink link{.rate = 125e6};
  link.run(1s);
  EXPECT_FALSE(link.pacer.rate(link.now));
}

TEST(Probe, HasTheseOctets) {
  const dense::Probe question{1'000'000};
  const dense::Probe answer{1'000'000, {{5, 3000}}};
  DatagramBatch out;
  dense::write_probe(question, out);
  dense::write_probe(answer, out);
  using namespace std::string_view_literals;
  EXPECT_EQ(as_text(out[0]), "W\x02q1I\x00\x0f\x42\x40Z"sv);
  EXPECT_EQ(as_text(out[1]), "W\x02q1I\x00\x0f\x42\x40\x95\xd4\x0b\xb8Z"sv);
  EXPECT_EQ(dense::read_probe(out[0]), question);
  EXPECT_EQ(dense::read_probe(out[1]), answer);
  EXPECT_FALSE(dense::read_probe(out[1].first(out[1].size() - 1)));
}

Buffer segment_of_stream(std::uint32_t sequence) {
  test::TcpSpec spec{.sequence = sequence};
  spec.payload = Buffer(1400);
  return test::tcp_packet(spec);
}

TEST(FlowQueues, ANewFlowGoesFirstAndEachKeepsItsOrder) {
  const Buffer other(60, 0);
  FlowQueues queues;
  for (std::uint32_t i = 0; i < 100; ++i) {
    ASSERT_TRUE(queues.push(segment_of_stream(i), Layer::ip, 0, {}));
  }
  for (std::uint32_t i = 0; i < 100; ++i) {
    if (i % 30 == 29) {
      ASSERT_TRUE(queues.push(other, Layer::ip, 0, {}));
      EXPECT_TRUE(queues.next_is_sparse());
      EXPECT_EQ(queues.pop().octets, other);
    }
    EXPECT_EQ(queues.pop().octets, segment_of_stream(i));
  }
  EXPECT_EQ(queues.size(), 0);
}

TEST(FlowQueues, AFloodIsBoundedAndLeavesRoomForOthers) {
  const Buffer segment = segment_of_stream(0);
  FlowQueues queues;
  ASSERT_TRUE(queues.push(segment, Layer::ip, 0, {}));
  EXPECT_FALSE(queues.push(segment, Layer::ip, 0, Time() + FlowQueues::max_delay));
  for (int i = 0; i < 5000; ++i) std::ignore = queues.push(segment, Layer::ip, 0, {});
  EXPECT_EQ(queues.size(), FlowQueues::max_octets / segment.size() + 1);
  EXPECT_TRUE(queues.push(Buffer(60, 0), Layer::ip, 0, {}));
}

}  // namespace
}  // namespace bloat::daemon
