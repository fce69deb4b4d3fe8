#include <gtest/gtest.h>

#include "batches.hpp"
#include "support/files.hpp"
#include "support/property.hpp"
#include "support/streams.hpp"

namespace bloat::test {
namespace {

using namespace std::chrono_literals;

/// What a keyed UDP carrier leaves of a 1,500-octet link, and what it adds with Ethernet.
constexpr dense::WriteOptions keyed{.max_frame = 1435, .crc = false, .equal_sizes = true};
constexpr std::size_t keyed_overhead = 79;

std::size_t wire_size(const Frames& frames) {
  std::size_t size = 0;
  for (const Buffer& frame : frames) size += frame.size() + keyed_overhead;
  return size;
}

Packets sorted(Packets packets) {
  std::ranges::sort(packets);
  return packets;
}

TEST(Dense, EveryPacketComesBackInOrder) {
  for_all(400, [](Choices& choices) {
    const dense::WriteOptions options = any_write_options(choices);
    const BatchWriter batch(any_batch(options.layer, choices), options,
                            {static_cast<std::uint32_t>(choices.up_to(UINT32_MAX))});
    for (const Buffer& frame : batch.frames) {
      ASSERT_LE(frame.size(), options.max_frame);
      if (options.equal_sizes && &frame != &batch.frames.back()) {
        ASSERT_EQ(frame.size(), batch.frames[0].size());
      }
    }
    EXPECT_EQ(packets_of(batch.frames, choices.one_in(2)), batch.written);
  });
}

TEST(Dense, FramesMayComeInAnyOrder) {
  for_all(200, [](Choices& choices) {
    const dense::WriteOptions options = any_write_options(choices);
    const Packets packets = any_batch(options.layer, choices);
    Frames frames = frames_of(packets, options);
    std::shuffle(frames.begin(), frames.end(), std::minstd_rand(choices.up_to(9999)));
    EXPECT_EQ(sorted(packets_of(frames, choices.one_in(2))), sorted(packets));
  });
}

TEST(Dense, ARunEndsRightWhereverItMeetsTheBrim) {
  for (std::size_t size = 220; size < 460; ++size) {
    const Packets packets = flow(2, size);
    const Frames frames = frames_of(packets, {.max_frame = 256});
    ASSERT_EQ(packets_of(frames), packets) << size;
    ASSERT_EQ(packets_of({frames.begin() + 1, frames.end()}), Packets{packets[1]}) << size;
  }
}

TEST(Dense, ARunFromADeviceGivesWhatTheSplitterGives) {
  for_all(200, [](Choices& choices) {
    const bool ipv6 = choices.one_in(2);
    Buffer packet = tcp_packet({.ipv6 = ipv6,
                                .flags = static_cast<std::uint8_t>(choices.up_to(255)),
                                .payload = choices.octets(choices.up_to(9000))});
    const TcpLayout layout = TcpLayout::find(packet, false).value();
    store<std::uint16_t>(packet, layout.tcp + 16, layout.pseudo_header(packet).sum());
    using enum Offload::Segmentation;
    const Offload offload{.segmentation = choices.pick({none, ipv6 ? tcp6 : tcp4}),
                          .segment_size = static_cast<std::uint16_t>(choices.between(48, 1500)),
                          .needs_checksum = true,
                          .checksum_start = static_cast<std::uint16_t>(layout.tcp),
                          .checksum_offset = 16};
    DatagramBatch batch;
    dense::Counter counter;
    dense::Writer writer(keyed, counter, batch);
    ASSERT_TRUE(writer.add_run(packet, offload));
    writer.finish();
    Frames frames;
    for (std::size_t i = 0; i < batch.size(); ++i) frames.push_back(to_buffer(batch[i]));
    EXPECT_EQ(packets_of(frames, choices.one_in(2)), split(packet, offload));

    // The sender's sum covers other addresses, as with a source route.
    ++packet[layout.tcp + 17];
    EXPECT_FALSE(writer.add_run(packet, offload));
  });
}

TEST(Dense, ASegmentBehindIpv6ExtensionHeadersComesBack) {
  Buffer packet = tcp_packet({.ipv6 = true, .payload = Buffer(2000, 1)});
  const Buffer options = hex("06 00 0104 00000000");
  packet.insert(packet.begin() + ipv6_header_size, options.begin(), options.end());
  store<std::uint16_t>(packet, ipv6_field::payload_length, packet.size() - ipv6_header_size);
  for (const std::uint8_t first_extension : {0, 60}) {
    packet[ipv6_field::next_header] = first_extension;
    EXPECT_EQ(packets_of(frames_of({packet})), Packets{packet});
  }
}

TEST(Dense, ALostFrameCostsOnlyThePacketsThatTouchIt) {
  const Packets packets = flow(100, 1448);
  const Frames frames = frames_of(packets, keyed);
  for (std::size_t lost = 0; lost < frames.size(); ++lost) {
    Frames rest = frames;
    rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(lost));
    const Packets arrived = packets_of(rest);
    ASSERT_GE(arrived.size(), packets.size() - 2) << lost;
    // Segment i has the octet i throughout.
    for (const Buffer& packet : arrived) ASSERT_EQ(packet, packets[packet.back()]);
  }
}

TEST(Dense, AStreamTakesLittleMoreThanItsPayload) {
  for (const bool ipv6 : {false, true}) {
    Packets packets = flow(44, 1428, {.ipv6 = ipv6});
    EXPECT_GT(44 * 1428.0 / wire_size(frames_of(packets, keyed, 200'000)), 0.935);
    for (Buffer& packet : packets) packet = ethernet_frame(packet);
    dense::WriteOptions tap = keyed;
    tap.layer = Layer::ethernet;
    EXPECT_GT(44 * 1428.0 / wire_size(frames_of(packets, tap, 200'000)), 0.934);
  }
}

TEST(Dense, AcknowledgementsAreSmallerThanInBinary) {
  EXPECT_LE(frames_of(flow(1, 0), keyed)[0].size(), 45U);
  const Frames frames = frames_of(flow(50, 0), keyed);
  ASSERT_EQ(frames.size(), 1U);
  EXPECT_LE(frames[0].size(), 45U + 49 * 12);
}

TEST(Dense, SegmentsOfARunAreHandedOnTogether) {
  dense::Reader reader;
  Collector out;
  const Frames frames = frames_of(flow(40, 1448));
  for (const Buffer& frame : frames) {
    ASSERT_EQ(reader.read(frame, {}, {}, out), Outcome::ok);
    if (&frame == &frames[9]) reader.flush(out);
  }
  EXPECT_EQ(out.counts, (std::vector<std::size_t>{10, 30}));
  EXPECT_EQ(reader.partial_packets(), 0U);
}

TEST(Dense, NoDamagedFrameGivesAWrongPacket) {
  const Packets packets{flow(1, 30)[0], udp_packet(as_octets("hello"))};
  const Buffer frame = frames_of(packets)[0];
  for (std::size_t bit = 0; bit < 8 * frame.size(); ++bit) {
    Buffer damaged = frame;
    damaged[bit / 8] ^= 1 << bit % 8;
    ASSERT_EQ(packets_of({damaged}), Packets{}) << bit;
  }
  Collector out;
  for (std::size_t size = 2; size < frame.size(); ++size) {
    ASSERT_EQ(dense::Reader().read(Bytes(frame).first(size), {}, {}, out), Outcome::truncated);
  }
}

TEST(Dense, WhatIsOutsideTheFormIsRefused) {
  const auto outcome_of = [](std::initializer_list<std::string_view> frames) {
    dense::Reader reader;
    Collector out;
    Outcome outcome{};
    for (const std::string_view frame : frames) outcome = reader.read(hex(frame), {}, {}, out);
    return outcome;
  };
  EXPECT_EQ(outcome_of({"5792 2101 5a"}), Outcome::ok);
  EXPECT_EQ(outcome_of({"5793 2101 5a"}), Outcome::not_bloat);
  EXPECT_EQ(outcome_of({"5792 5a"}), Outcome::malformed);
  EXPECT_EQ(outcome_of({"5792 4e 5a"}), Outcome::malformed);
  EXPECT_EQ(outcome_of({"5792 91 8f 2101 5a"}), Outcome::malformed);
  EXPECT_EQ(outcome_of({"5792 91 d50040 2101 5a"}), Outcome::malformed);
  EXPECT_EQ(outcome_of({"5792 7a 28 3400000000000000 c830 20 5a"}), Outcome::ok);
  EXPECT_EQ(outcome_of({"5792 7a 28 3400000000000000 bf 20 5a"}), Outcome::malformed);
  EXPECT_EQ(outcome_of({"5792 79 28 3300000000000000 20 5a"}), Outcome::malformed);
  EXPECT_EQ(outcome_of({"5792 9190 220102 5a", "5792 9190 220102 5a"}),
            Outcome::duplicate_fragment);
  EXPECT_EQ(outcome_of({"5792 9190 220102 5a", "5792 9190 220103 5a"}), Outcome::bad_fragment);
  EXPECT_EQ(outcome_of({"5792 9195 2101 5a", "5792 9191 54 2101 5a"}), Outcome::bad_fragment);
  EXPECT_EQ(outcome_of({"5792 9191 54 2101 5a", "5792 9195 2101 5a"}), Outcome::bad_fragment);
  EXPECT_EQ(outcome_of({"5792 9190 2101 5a", "5792 54 9191 2101 5a"}), Outcome::bad_fragment);
}

TEST(Dense, PartialPacketsAreBounded) {
  const Packets packets{udp_packet(Buffer(2000))};
  dense::Reader reader({.max_partial = 6, .max_partial_per_sender = 4});
  Collector out;
  const auto begin = [&](int sender, std::uint32_t number) {
    EXPECT_EQ(reader.read(frames_of(packets, {}, number)[0], SenderId(sender), 0s, out),
              Outcome::ok);
    return reader.partial_packets();
  };
  for (std::uint32_t number = 0; number < 9; ++number) begin(1, number);
  EXPECT_EQ(reader.partial_packets(), 4U);
  EXPECT_EQ(begin(1, 50'000), 1U) << "the counter has moved far from the others";
  for (int sender = 2; sender < 20; ++sender) begin(sender, 0);
  EXPECT_EQ(reader.partial_packets(), 6U);

  EXPECT_EQ(reader.read(frames_of(packets, {}, 0)[1], SenderId{19}, 2s, out), Outcome::ok);
  EXPECT_EQ(out.packets, Packets{}) << "the first piece is overdue";
  EXPECT_EQ(reader.abandoned_packets(), 28U);
}

}  // namespace
}  // namespace bloat::test
