#include "bloat/packet/ethernet.hpp"

#include <gtest/gtest.h>

#include "bloat/base/text.hpp"
#include "support/files.hpp"

namespace bloat::test {
namespace {

TEST(Ethernet, TagsAreSkippedAndKept) {
  const Buffer octets = hex("020000000002 020000000001 88a80001 81000002 beef 3c");
  const EthernetFrame frame = parse_ethernet(octets).value();
  EXPECT_EQ(to_string(frame.header.source), "02:00:00:00:00:01");
  EXPECT_EQ(frame.header.type, EtherType::bloat);
  EXPECT_EQ(to_hex(frame.tags), "88a8000181000002");
  EXPECT_EQ(to_hex(frame.payload), "3c");
  EXPECT_EQ(parse_ethernet(Bytes(octets).first(21)), std::nullopt);
}

TEST(Ethernet, SnapHasALengthThatCutsOffPadding) {
  EthernetHeaderBuffer space;
  const Bytes header = write_ethernet_header(
      {MacAddress::broadcast(), {}, EtherType::bloat, Encapsulation::snap}, 2, space);
  EXPECT_EQ(to_hex(header), "ffffffffffff000000000000000aaaaa03000000beef");

  const Buffer padded = hex(to_hex(header) + "3c3f 000000");
  const EthernetFrame frame = parse_ethernet(padded).value();
  EXPECT_EQ(frame.header.encapsulation, Encapsulation::snap);
  EXPECT_EQ(frame.header.type, EtherType::bloat);
  EXPECT_EQ(to_hex(frame.payload), "3c3f");
}

}  // namespace
}  // namespace bloat::test
