#include <gtest/gtest.h>

#include "bloat/xml/document.hpp"
#include "support/datagrams.hpp"
#include "support/files.hpp"
#include "support/packets.hpp"
#include "support/property.hpp"

namespace bloat::test {
namespace {

std::optional<Buffer> through_strict(const Buffer& packet) {
  return decode(encode(packet, {.max_datagram = 9000, .strict = true}));
}

TEST(Strict, EveryDatagramIsValidByTheRfcsOwnVocabulary) {
  for_all(500, [](Choices& choices) {
    const auto room = choices.pick<std::size_t>({9000, 1500});
    const Datagrams datagrams = encode(any_packet(choices), {.max_datagram = room, .strict = true});
    ASSERT_TRUE(decode(datagrams));
    for (const std::string& datagram : datagrams) {
      const xml::Faults faults = xml::check_document(as_octets(datagram), xml::Dtd::rfc3252);
      ASSERT_TRUE(faults.empty()) << faults.front().message << "\n" << datagram;
    }
  });
}

TEST(Strict, ASynLosesEcnAndTheOptionsThatTheDtdLacks) {
  Buffer syn =
      tcp_packet({.flags = 0xc2, .options = hex("020405b4 0402 080a0000000100000000 01 030307")});
  syn[1] |= 2;
  fix_checksums(syn);
  EXPECT_EQ(through_strict(syn), tcp_packet({.flags = 0x02, .options = hex("020405b4 01000000")}));
  EXPECT_EQ(through_strict(tcp_packet({.flags = 0x02, .options = hex("0402 0402")})),
            tcp_packet({.flags = 0x02, .options = {}}));
}

TEST(Strict, WhatMustNotChangeIsWrapped) {
  const Buffer signed_syn =
      tcp_packet({.flags = 0xc2, .options = hex("0402 1312 00112233445566778899aabbccddeeff")});
  const Buffer with_timestamps = tcp_packet({});
  Buffer wrong_checksum = udp_packet(Buffer(5));
  wrong_checksum.back() ^= 1;
  for (const Buffer& packet : {signed_syn, with_timestamps, wrong_checksum}) {
    EXPECT_EQ(through_strict(packet), packet);
  }
}

}  // namespace
}  // namespace bloat::test
