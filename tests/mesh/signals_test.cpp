#include <gtest/gtest.h>

#include "daemon/signals/loss_estimate.hpp"
#include "daemon/signals/notice.hpp"
#include "support/streams.hpp"

namespace bloat::daemon {
namespace {

std::optional<Notice> notice_in(Bytes packet) {
  const Layers layers = dissect(packet, false);
  return layers.ip && is_notice(layers) ? read_notice(*layers.ip) : std::nullopt;
}

TEST(Notice, UnknownOptionsAreSkippedAndDamageIsNoticed) {
  NoticeOptions options;
  options.add(NoticeOption{200}, as_octets("odd")).add(NoticeOption::abilities, 5);
  NoticeBuffer buffer;
  const Bytes packet = write_notice({.options = options.octets()}, buffer);
  EXPECT_EQ(test::to_buffer(packet.subspan(ipv4_header_size + 2)),
            (Buffer{200, 0, 3, 'o', 'd', 'd', 1, 0, 4, 0, 0, 0, 5}));
  EXPECT_EQ(notice_in(packet).value_or(Notice()).number(NoticeOption::abilities), 5);
  buffer[packet.size() - 1] ^= 2;
  EXPECT_FALSE(notice_in(packet));
}

TEST(Notice, AnOptionThatDoesNotFitIsLeftOutWhole) {
  NoticeOptions options;
  options.add(NoticeOption::roster_piece, Buffer(max_notice_options));
  EXPECT_TRUE(options.octets().empty());
}

TEST(LossEstimate, SurvivesAWrapAndARestartOfTheSender) {
  LossEstimate estimate;
  EXPECT_FALSE(estimate.update(UINT32_MAX - 49, 1000));
  EXPECT_NEAR(estimate.update(50, 1090).value_or(0), 0.1, 1e-9);
  EXPECT_FALSE(estimate.update(1, 1091));
  EXPECT_EQ(estimate.update(101, 1191), 0);
  EXPECT_EQ(estimate.update(198, 1291), 0) << "three frames went ahead of the notice uncounted";
  EXPECT_EQ(estimate.update(301, 1391), 0);
}

}  // namespace
}  // namespace bloat::daemon
