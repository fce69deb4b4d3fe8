#include <gtest/gtest.h>

#include "stream_log.hpp"

namespace bloat::daemon {
namespace {

TEST(Streams, CarryAllThatTheyTakeInOrderAndReportTheEnd) {
  test::StreamLog log;
  auto [near, far] = test::connected_sockets();
  const StreamId client = log.streams.dial(std::move(near), {{"ws", "", {"hub", Port{80}}}});
  log.streams.trust(log.streams.accept(std::move(far)));
  ASSERT_TRUE(log.await([&] { return log.opened_streams == 2; }));

  Buffer sent;
  int refusals = 0;
  for (std::uint8_t fill = 0; sent.size() < (8 << 20); ++fill) {
    const Buffer record(1 + 60 * fill, fill);
    if (log.streams.send(client, record, Time()) == Streams::Queued::yes) {
      sent.insert(sent.end(), record.begin(), record.end());
    } else {
      ++refusals;
      ASSERT_TRUE(log.await([&] { return log.octets.size() == sent.size(); }));
    }
  }
  ASSERT_TRUE(log.await([&] { return log.octets.size() == sent.size(); }));
  EXPECT_TRUE(log.octets == sent);
  EXPECT_GT(refusals, 0) << "the queues are bounded";

  log.streams.close(client);
  EXPECT_TRUE(log.await([&] { return log.closed_for.has_value(); }));
  EXPECT_EQ(log.streams.send(client, sent, Time()), Streams::Queued::closed);
}

}  // namespace
}  // namespace bloat::daemon
