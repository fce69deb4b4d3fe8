// Captures of links with dense frames and parity.
#include "bloat/trace/append.hpp"
#include "bloat/trace/wire/wire_decoder.hpp"
#include "dense/batches.hpp"
#include "support/property.hpp"
#include "trace/expectations.hpp"

namespace bloat::trace {
namespace {

struct LinkReading {
  Frames packets;  // Without their Ethernet header.
  WireDecoder::Counts counts;
};

enum class Way : std::uint8_t { ethernet, ipip, udp };

LinkReading read_link(const Frames& datagrams, Way way = Way::udp) {
  Frames frames;
  for (const Buffer& datagram : datagrams) {
    if (way == Way::ethernet) {
      make_frame(LinkType::ethernet, {}, EtherType::bloat_compact, datagram, frames.emplace_back());
      frames.back().resize(std::max<std::size_t>(frames.back().size(), 60));
    } else {
      frames.push_back(test::ethernet_frame(way == Way::udp ? test::udp_packet(datagram)
                                                            : test::ipv4_packet(4, datagram)));
    }
  }
  Collector collector;
  WireDecoder decoder({}, collector);
  Intake intake(decoder);
  EXPECT_TRUE(read_file_into(file_of(frames), intake));
  LinkReading reading{collector.frames(), decoder.counts()};
  for (Buffer& frame : reading.packets) frame.erase(frame.begin(), frame.begin() + 14);
  return reading;
}

/// The frames as one group with tags, then its parity, then a report.
Frames with_parity(const Frames& frames, std::size_t rows) {
  constexpr std::uint32_t first = repair::sequence_range - 3;
  DatagramBatch batch;
  std::vector<repair::Symbol> group(frames.size());
  std::size_t size = 0;
  for (std::uint32_t i = 0; i < frames.size(); ++i) {
    repair::write_tagged(frames[i], {first + i, static_cast<std::uint8_t>(i + 1)}, batch);
    group[i].assign(frames[i]);
    size = std::max(size, group[i].size());
  }
  Frames symbols(rows, Buffer(size));
  std::vector<std::uint8_t*> starts;
  starts.reserve(rows);
  for (Buffer& symbol : symbols) starts.push_back(symbol.data());
  repair::compute_parity(group, size, starts);
  for (std::size_t row = 0; row < rows; ++row) {
    repair::write_parity({first, frames.size(), row, rows, symbols[row]}, batch);
  }
  repair::write_report({.frames = 9}, batch);
  Frames all;
  for (std::size_t i = 0; i < batch.size(); ++i) all.emplace_back(batch[i].begin(), batch[i].end());
  return all;
}

Frames sorted(Frames frames) {
  std::ranges::sort(frames);
  return frames;
}

const Frames stream = test::flow(12, 1448);

TEST(DenseCapture, GivesEveryPacketOnEveryCarrier) {
  test::for_all(40, [](test::Choices& choices) {
    const test::BatchWriter batch(test::any_batch(Layer::ip, choices), {}, {7});
    const LinkReading reading =
        read_link(batch.frames, choices.pick({Way::ethernet, Way::ipip, Way::udp}));
    ASSERT_TRUE(reading.packets == batch.written);
    ASSERT_EQ(reading.counts.ours, batch.frames.size());
  });
}

TEST(DenseCapture, SplitsUdpThatTheDeviceWasToSegment) {
  // The first of these payloads looks like the start of a frame, at a place where one could be.
  const Frames misleading{test::udp_packet(as_octets(std::string(1100, 'x') + "W\x92Y")),
                          test::udp_packet(Buffer(800))};
  for (const Frames& sent : {stream, misleading}) {
    Buffer joined;
    for (const Buffer& frame : test::frames_of(sent, {.equal_sizes = true}))
      append_octets(joined, frame);
    EXPECT_TRUE(read_link({joined}).packets == sent) << sent.size();
  }
}

TEST(DenseCapture, CountsWhatALostFrameCosts) {
  Frames frames = test::frames_of(stream);
  frames.erase(frames.begin() + 4);
  const LinkReading reading = read_link(frames);
  EXPECT_EQ(reading.packets.size(), stream.size() - 2);
  EXPECT_EQ(reading.counts.incomplete, 1);
}

TEST(DenseCapture, NamesADamagedFrameButNotALookalike) {
  Frames frames = test::frames_of(stream);
  frames[0][200] ^= 1;
  EXPECT_EQ(read_link(frames, Way::ethernet).counts.bad, 1);
  // A sound Hessian list, as any program might send it.
  EXPECT_EQ(read_link({{'W', 0x92, 0x21, 0x00, 'Z'}}).counts.others, 1);
}

TEST(RepairCapture, RebuildsAsManyFramesAsThereIsParity) {
  test::for_all(30, [](test::Choices& choices) {
    const Frames data = test::frames_of(stream);
    Frames frames = with_parity(data, 3);
    const std::size_t lost = choices.up_to(3);
    for (std::size_t i = 0; i < lost; ++i) {
      frames.erase(frames.begin() +
                   static_cast<std::ptrdiff_t>(choices.up_to(data.size() - 1 - i)));
    }
    const LinkReading reading =
        read_link(frames, choices.pick({Way::ethernet, Way::ipip, Way::udp}));
    ASSERT_TRUE(sorted(reading.packets) == sorted(stream));
    ASSERT_EQ(reading.counts.rebuilt, lost);
    ASSERT_EQ(reading.counts.bad + reading.counts.others + reading.counts.incomplete, 0);
  });
}

TEST(RepairCapture, GivesAFrameThatComesAfterItsParityOnce) {
  const Frames packets = test::flow(1, 100);
  Frames frames = with_parity(test::frames_of(packets), 2);
  std::rotate(frames.begin(), frames.begin() + 1, frames.end());
  EXPECT_EQ(read_link(frames).packets, packets);
}

}  // namespace
}  // namespace bloat::trace
