#include <gtest/gtest.h>

#include "packet/flows.hpp"
#include "support/property.hpp"

namespace bloat::test {
namespace {

using Counts = std::vector<std::size_t>;

Offload tso(bool ipv6, std::uint16_t segment_size) {
  using enum Offload::Segmentation;
  return {.segmentation = ipv6 ? tcp6 : tcp4, .segment_size = segment_size, .header_size = 7};
}

TEST(Splitter, FixesIdsSequencesFlagsAndChecksums) {
  for (const bool ipv6 : {false, true}) {
    const auto segment = [ipv6](std::uint16_t id, std::uint32_t sequence, std::uint8_t flags,
                                std::size_t size) {
      return tcp_packet({.ipv6 = ipv6,
                         .id = id,
                         .sequence = sequence,
                         .flags = flags,
                         .payload = Buffer(size, 1)});
    };
    EXPECT_EQ(split(segment(65'535, 0xffff'ff00, 0x99, 2501), tso(ipv6, 1000)),
              (Packets{segment(65'535, 0xffff'ff00, 0x90, 1000), segment(0, 744, 0x10, 1000),
                       segment(1, 1744, 0x19, 501)}));
  }
}

TEST(Splitter, ATinySegmentSizeMakesManySegments) {
  const Packets segments = split(tcp_packet({.payload = Buffer(3000)}), tso(false, 1));
  ASSERT_EQ(segments.size(), 3000);
  EXPECT_EQ(segments.back(), tcp_packet({.id = 3000, .sequence = 3999, .payload = Buffer(1)}));
}

TEST(Splitter, FinishesTheChecksumOfAWholePacket) {
  const Buffer finished = udp_packet(Buffer(33, 9));
  Buffer partial = finished;
  store<std::uint16_t>(partial, 26, 0xec85);  // The sum of the pseudo-header.
  EXPECT_EQ(split(partial, {.needs_checksum = true, .checksum_start = 20, .checksum_offset = 6}),
            Packets{finished});
}

TEST(Splitter, RefusesAnOffloadThatDoesNotFit) {
  const Buffer packet = tcp_packet({.payload = Buffer(100)});
  EXPECT_EQ(split(packet, tso(true, 10)), Packets{});
  EXPECT_EQ(split(packet, tso(false, 0)), Packets{});
  EXPECT_EQ(split(udp_packet(Buffer(100)), tso(false, 10)), Packets{});
  EXPECT_EQ(split(packet, {.needs_checksum = true, .checksum_start = 151}), Packets{});
}

TEST(Merger, JoinsAFlowUpTo64KiB) {
  for (const bool ipv6 : {false, true}) {
    const Packets packets = flow(50, 1448, {.ipv6 = ipv6});
    const MergeAndSplit result(packets, false);
    EXPECT_EQ(result.counts, (Counts{45, 5}));
    EXPECT_EQ(result.output, packets);
  }
}

TEST(Merger, KeepsInterleavedFlowsApart) {
  const Packets one = flow(2, 100);
  const Packets other = flow(2, 100, {.source_port = 9});
  const MergeAndSplit result({one[0], other[0], one[1], other[1]}, false);
  EXPECT_EQ(result.counts, (Counts{2, 2}));
}

TEST(Merger, ASegmentThatDiffersOrIsWrongStaysAlone) {
  // TOS, id, DF, TTL, sequence, acknowledgement, window and an option; then both checksums.
  for (const std::size_t field : {1, 5, 6, 8, 27, 31, 35, 47, 10, 36}) {
    Packets packets = flow(2, 100);
    packets[1][field] ^= 0x40;
    if (field != 10 && field != 36) fix_checksums(packets[1]);
    const MergeAndSplit result(packets, false);
    EXPECT_EQ(result.counts, (Counts{1, 1})) << field;
    EXPECT_EQ(result.output, packets);
  }
}

TEST(Merger, SplittingGivesBackAnyMixOctetForOctet) {
  for_all(300, [](Choices& choices) {
    const bool has_ethernet = choices.one_in(2);
    Packets packets =
        flow(choices.up_to(12), choices.between(1, 1500), {.ipv6 = choices.one_in(2)});
    for (Buffer& packet : packets) {
      if (choices.one_in(6)) {
        packet[choices.up_to(52)] ^= 1 << choices.up_to(7);
      } else if (choices.one_in(6)) {
        packet = any_packet(choices);
      }
      if (has_ethernet) packet = ethernet_frame(packet, 1);
    }
    ASSERT_TRUE(std::ranges::is_permutation(MergeAndSplit(packets, has_ethernet).output, packets));
  });
}

}  // namespace
}  // namespace bloat::test
