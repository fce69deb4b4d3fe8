// The samples of docs/repair.md, which every later release must read.
#include <gtest/gtest.h>

#include "ends.hpp"
#include "support/datagrams.hpp"
#include "support/files.hpp"
#include "support/packets.hpp"

namespace bloat::test {
namespace {

constexpr repair::Tag sample_tag{.sequence = 0x0003e8, .position = 2, .ticks = 0x5100};

Buffer tagged(Bytes data) {
  DatagramBatch batch;
  repair::write_tagged(data, sample_tag, batch);
  return to_buffer(batch[0]);
}

TEST(RepairFrames, ATagIsACommentOrPadding) {
  EXPECT_EQ(as_text(tagged(as_octets("<ip></ip>"))), "<ip></ip><!--r0003e8025100-->");
  EXPECT_EQ(tagged(hex("5792 2101 5a")), hex("5792 2101 5a 27 0003e8 02 5100 b1"));
}

TEST(RepairFrames, ATaggedFrameIsStillReadAsWhatItIs) {
  const Buffer packet = udp_packet(as_octets("hello"));
  for (const Framing framing : {Framing::xml, Framing::hessian, Framing::json_b, Framing::json_c}) {
    const std::string data = encode(packet, {.framing = framing})[0];
    EXPECT_FALSE(repair::read_tagged(as_octets(data)));
    Buffer frame = tagged(as_octets(data));
    EXPECT_EQ(decode({std::string(as_text(frame))}), packet);

    frame.resize(frame.size() + 9);  // As Ethernet pads it.
    const repair::Tagged read = repair::read_tagged(frame).value();
    EXPECT_EQ(as_text(read.data), data);
    EXPECT_EQ(read.tag, sample_tag);
  }
}

/// Multiplies in GF(2^8) with the polynomial 0x11d, without ISA-L.
std::uint8_t times(unsigned a, unsigned b) {
  unsigned product = 0;
  for (; b != 0; b >>= 1, a = a << 1 ^ (a & 0x80 ? 0x11d : 0)) product ^= b & 1 ? a : 0;
  return product;
}

TEST(RepairFrames, ParityIsTheDocumentedCode) {
  const Frames wire = with_parity({hex("5792 2101 5a"), hex("5792 220203 5a")});
  const Frames symbols{hex("0005 5792 2101 5a 00"), hex("0006 5792 220203 5a")};
  ASSERT_EQ(wire.size(), 2U + 4);
  for (unsigned row = 0; row < 4; ++row) {
    Buffer expected = hex("7e 027031 cbe8 92 90 94 420008 0000000000000000");
    expected[7] += row;
    for (unsigned index = 0; index < 2; ++index) {
      unsigned inverse = 1;
      while (times(inverse, (64 + row) ^ index) != 1) ++inverse;
      for (std::size_t i = 0; i < 8; ++i) expected[12 + i] ^= times(inverse, symbols[index][i]);
    }
    EXPECT_EQ(wire[2 + row], expected);
  }
}

TEST(RepairFrames, AReportIsAListOfCounts) {
  const repair::Report report{500, 6, 2, 40, 0};
  DatagramBatch batch;
  repair::write_report(report, batch);
  EXPECT_EQ(to_buffer(batch[0]), hex("7e 027231 c9f4 96 92 b8 90"));
  EXPECT_EQ(repair::read_report(batch[0]), report);
}

TEST(RepairFrames, WhatCannotBeTrueIsRefused) {
  EXPECT_FALSE(repair::read_report(hex("7e 027231 95 96 92 90 90"))) << "more lost than sent";
  EXPECT_FALSE(repair::read_report(hex("7e 027231 99 96 90 90 90"))) << "loss in no burst";
  EXPECT_FALSE(repair::read_report(hex("7e 027231 99 96 92 90")));
  EXPECT_TRUE(repair::read_parity(hex("7e 027031 90 91 90 91 23 000101")));
  EXPECT_FALSE(repair::read_parity(hex("7e 027031 90 90 90 91 23 000101"))) << "an empty group";
  EXPECT_FALSE(repair::read_parity(hex("7e 027031 90 c841 90 91 23 000101"))) << "a group of 65";
  EXPECT_FALSE(repair::read_parity(hex("7e 027031 90 91 91 91 23 000101"))) << "row 1 of 1";
  EXPECT_FALSE(repair::read_tagged(hex("5792 2101 5a 27 0003e8 41 5100 b1"))) << "position 65";
}

}  // namespace
}  // namespace bloat::test
