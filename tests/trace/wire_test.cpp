#include "bloat/trace/append.hpp"
#include "bloat/trace/wire/unwrapper.hpp"
#include "bloat/trace/wire/wrapper.hpp"
#include "trace/expectations.hpp"

namespace bloat::trace {
namespace {

void run_through(std::span<const Buffer> frames, Sink& sink) {
  Intake intake(sink);
  const auto done = read_file_into(file_of(frames), intake);
  EXPECT_TRUE(done) << done.error().message();
}

std::vector<Buffer> wrapped(const Buffer& frame, const EncodeOptions& options = {}) {
  Collector collector;
  Wrapper wrapper(options, collector);
  run_through({&frame, 1}, wrapper);
  return collector.frames();
}

struct Unwrapped {
  explicit Unwrapped(std::span<const Buffer> frames) {
    Unwrapper unwrapper({.keep_others = true}, packets);
    run_through(frames, unwrapper);
    counts = unwrapper.counts();
  }
  Collector packets;
  Unwrapper::Counts counts;
};

Bytes datagram_in(const Buffer& frame) { return Bytes(frame).subspan(ethernet_header_size); }

const Buffer large_frame = tcp_frame(40000, std::string(1400, 'x'));

TEST(Unwrapper, ReassemblesInAnyOrderAndCountsWhatIsIncomplete) {
  auto frames = wrapped(large_frame);
  ASSERT_EQ(frames.size(), 3);
  std::ranges::reverse(frames);
  EXPECT_EQ(Unwrapped(frames).packets.frames(), std::vector{large_frame});
  frames.pop_back();
  EXPECT_EQ(Unwrapped(frames).counts.incomplete, 1);
}

TEST(Unwrapper, LooksIntoIpAndUdp) {
  std::vector<Buffer> in_ip;
  std::vector<Buffer> in_udp;
  for (const Buffer& frame : wrapped(large_frame)) {
    in_ip.push_back(test::ethernet_frame(test::ipv4_packet(4, datagram_in(frame)), 1));
    in_udp.push_back(test::ethernet_frame(test::udp_packet(datagram_in(frame))));
  }
  EXPECT_EQ(Unwrapped(in_ip).packets.frames(), std::vector{large_frame});
  EXPECT_EQ(Unwrapped(in_udp).packets.frames(), std::vector{large_frame});
}

TEST(Unwrapper, SplitsUdpThatTheDeviceWasToSegment) {
  for (const Framing framing : {Framing::xml, Framing::hessian, Framing::json_b, Framing::json_c}) {
    Buffer run;
    for (int twice = 0; twice < 2; ++twice) {
      const EncodeOptions options{.max_datagram = 4000, .framing = framing};
      append_octets(run, datagram_in(wrapped(large_frame, options).at(0)));
    }
    const Buffer frame = test::ethernet_frame(test::udp_packet(run));
    EXPECT_EQ(Unwrapped({&frame, 1}).packets.frames(), std::vector(2, large_frame))
        << to_string(framing);
  }
}

TEST(Unwrapper, LeavesOtherXmlInUdpAlone) {
  const Buffer frame =
      test::ethernet_frame(test::udp_packet(as_octets("<?xml version='1.0'?><probe/>")));
  const Unwrapped result({&frame, 1});
  ASSERT_EQ(result.packets.frames(), std::vector{frame});
  EXPECT_EQ((*result.packets.held[0]).dropped, "");
}

TEST(Unwrapper, GivesABadFrameItsReason) {
  Buffer frame = wrapped(tcp_frame(1)).at(0);
  ++frame[as_text(frame).find("<ttl value=\"") + 12];
  const Unwrapped result({&frame, 1});
  ASSERT_EQ(result.packets.frames(), std::vector{frame});
  EXPECT_TRUE(has((*result.packets.held[0]).dropped, "bad_checksum"));
}

}  // namespace
}  // namespace bloat::trace
