#include "bloat/trace/append.hpp"
#include "bloat/trace/wire/wire_decoder.hpp"
#include "bloat/trace/wire/wire_encoder.hpp"
#include "trace/expectations.hpp"

namespace bloat::trace {
namespace {

void run_through(std::span<const Buffer> frames, Sink& sink) {
  Intake intake(sink);
  const auto done = read_file_into(file_of(frames), intake);
  EXPECT_TRUE(done) << done.error().message();
}

Frames on_the_wire(const Buffer& frame, const EncodeOptions& options = {}) {
  Collector collector;
  WireEncoder encoder(options, Container::pcap, collector);
  run_through({&frame, 1}, encoder);
  return collector.frames();
}

struct Restored {
  explicit Restored(std::span<const Buffer> frames) {
    WireDecoder decoder({.keep_others = true}, packets);
    run_through(frames, decoder);
    counts = decoder.counts();
  }
  Collector packets;
  WireDecoder::Counts counts;
};

Bytes datagram_in(const Buffer& frame) { return Bytes(frame).subspan(ethernet_header_size); }

const Buffer large_frame = tcp_frame(40000, std::string(1400, 'x'));

TEST(WireDecoder, ReassemblesInAnyOrderAndCountsWhatIsIncomplete) {
  auto frames = on_the_wire(large_frame);
  ASSERT_EQ(frames.size(), 4);
  std::ranges::reverse(frames);
  EXPECT_EQ(Restored(frames).packets.frames(), Frames{large_frame});
  frames.pop_back();
  EXPECT_EQ(Restored(frames).counts.incomplete, 1);
}

TEST(WireDecoder, LooksIntoIpAndUdp) {
  Frames in_ip;
  Frames in_udp;
  for (const Buffer& frame : on_the_wire(large_frame)) {
    in_ip.push_back(test::ethernet_frame(test::ipv4_packet(4, datagram_in(frame)), 1));
    in_udp.push_back(test::ethernet_frame(test::udp_packet(datagram_in(frame))));
  }
  EXPECT_EQ(Restored(in_ip).packets.frames(), Frames{large_frame});
  EXPECT_EQ(Restored(in_udp).packets.frames(), Frames{large_frame});
}

TEST(WireDecoder, SplitsUdpThatTheDeviceWasToSegment) {
  for (const Framing framing : {Framing::xml, Framing::hessian, Framing::json_b, Framing::json_c}) {
    Buffer run;
    for (int twice = 0; twice < 2; ++twice) {
      const EncodeOptions options{.max_datagram = 4000, .framing = framing};
      append_octets(run, datagram_in(on_the_wire(large_frame, options).at(0)));
    }
    const Buffer frame = test::ethernet_frame(test::udp_packet(run));
    EXPECT_EQ(Restored({&frame, 1}).packets.frames(), Frames(2, large_frame)) << to_string(framing);
  }
}

TEST(WireDecoder, TakesACompactFrameThatQuotesAnotherAsOne) {
  const EncodeOptions options{.framing = Framing::hessian};
  const Buffer quoted = on_the_wire(tcp_frame(1, std::string(600, 'x')), options).at(0);
  const Buffer inner =
      tcp_frame(2, std::string(500, 'y') += as_text(datagram_in(quoted).first(400)));
  const Buffer frame =
      test::ethernet_frame(test::udp_packet(datagram_in(on_the_wire(inner, options).at(0))));
  EXPECT_EQ(Restored({&frame, 1}).packets.frames(), Frames{inner});
}

Buffer frame_of_type(EtherType type, Bytes payload) {
  Buffer frame;
  make_frame(LinkType::ethernet, {}, type, payload, frame);
  return frame;
}

Buffer udp_frame_from(std::uint16_t port, Bytes payload) {
  Buffer packet = test::udp_packet(payload);
  store<std::uint16_t>(packet, 20, port);
  return test::ethernet_frame(packet);
}

TEST(WireDecoder, LeavesLookalikesAlone) {
  for (const std::string_view text :
       {"<?xml version='1.0'?><probe/>", "<?xml version='1.0'?><ip>192.0.2.1</ip>", "<?xml",
        "an answer to a client that chose this port", "H", ""}) {
    const Bytes payload = as_octets(text);
    const Frames frames{udp_frame_from(3702, payload), udp_frame_from(3252, payload),
                        test::ethernet_frame(test::ipv4_packet(4, payload)),
                        frame_of_type(EtherType::bloat_compact, payload)};
    const Restored result(frames);
    ASSERT_EQ(result.packets.frames(), frames) << text;
    EXPECT_EQ(result.counts.others, frames.size()) << text;
    for (const HeldPacket& packet : result.packets.held) EXPECT_EQ((*packet).dropped, "") << text;
  }
}

TEST(WireDecoder, KnowsADamagedDatagramOnEveryCarrier) {
  const Buffer whole = on_the_wire(tcp_frame(1)).at(0);
  const Bytes cut = datagram_in(whole).first(300);
  const Frames frames{udp_frame_from(3252, cut), test::ethernet_frame(test::ipv4_packet(4, cut)),
                      frame_of_type(EtherType::bloat, cut)};
  EXPECT_EQ(Restored(frames).counts.bad, frames.size());
}

TEST(WireDecoder, GivesABadFrameItsReason) {
  Buffer frame = on_the_wire(tcp_frame(1)).at(0);
  ++frame[as_text(frame).find("<ttl value=\"") + 12];
  const Restored result({&frame, 1});
  ASSERT_EQ(result.packets.frames(), Frames{frame});
  EXPECT_TRUE(has((*result.packets.held[0]).dropped, "bad_checksum"));
}

}  // namespace
}  // namespace bloat::trace
