#include "bloat/packet/dissect.hpp"

#include <gtest/gtest.h>

#include "bloat/base/text.hpp"
#include "support/files.hpp"

namespace bloat::test {
namespace {

const std::string macs = "020000000002 020000000001 ";
const std::string udp4 = " 45b8001d12344000 40110000 c0000201 c6336416 9c400035 00090000 ff";
const std::string addresses6 =
    " 20010db8000000000000000000000001 20010db8000000000000000000000002 ";

TEST(Dissect, FindsIpHoweverItIsEncapsulated) {
  for (const std::string link :
       {"0800", "8100000a 0800", "9100000a 88a80001 81000002 0800", "0025 aaaa03000000 0800",
        "0000 aaaa03000000 0800", "05ff aaaa03000000 0800", "0025 aaaa030000f8 0800",
        "81000000 0029 aaaa03000000 8100 0000 0800"}) {
    const Buffer frame = hex((macs + link).append(udp4));
    const Layers layers = dissect(frame, true);
    ASSERT_TRUE(layers.ip) << link;
    EXPECT_EQ(to_string(layers.ip->source()), "192.0.2.1") << link;
    EXPECT_EQ(layers.ip->udp().value().destination(), Port{53}) << link;
  }
}

TEST(Dissect, GivesTheOuterVlanAndTheFieldsOfIpv4) {
  const Buffer frame = hex(macs + "9100600a 81000002 0800" + udp4 + "0000");
  const Layers layers = dissect(frame, true);
  EXPECT_EQ(layers.ethernet.value().vlan(), 10);
  const IpView ip = layers.ip.value();
  EXPECT_EQ(to_string(ip.destination()), "198.51.100.22");
  EXPECT_EQ(ip.traffic_class(), 0xb8);
  EXPECT_EQ(ip.hop_limit(), 64);
  EXPECT_EQ(ip.id(), 0x1234U);
  EXPECT_EQ(to_hex(ip.udp().value().payload()), "ff");
  EXPECT_EQ(to_hex(ip.trailer), "0000");
  EXPECT_FALSE(ip.tcp());
}

TEST(Dissect, WalksExtensionHeadersUpToALaterFragment) {
  const std::string start = "6b812345 0018 0040" + addresses6 + "2c00010400000000 3a00";
  const Buffer first = hex(start + "0001 00000007 8000000000010002");
  const IpView ip = dissect(first, false).ip.value();
  EXPECT_EQ(ip.id(), 0x12345U);
  EXPECT_EQ(ip.traffic_class(), 0xb8);
  EXPECT_EQ(ip.icmp().value().type(), 128);

  const Buffer later = hex(start + "0008 00000007 8000000000010002");
  EXPECT_EQ(dissect(later, false).ip.value().protocol, Protocol::icmpv6);
  EXPECT_FALSE(dissect(later, false).ip.value().icmp());
}

TEST(Dissect, ACutHeaderIsMalformedAndACutPayloadIsNot) {
  const Buffer frame = hex(macs + "0800" + udp4);
  for (std::size_t size = ethernet_header_size; size <= frame.size(); ++size) {
    const Layers layers = dissect(Bytes(frame).first(size), true);
    EXPECT_EQ(layers.ip.has_value(), size >= ethernet_header_size + ipv4_header_size);
    EXPECT_NE(layers.is_malformed, layers.ip.has_value());
  }
}

TEST(Dissect, ReadsArp) {
  const Buffer frame =
      hex(macs + "0806 0001 0800 0604 0001 020000000001 c0000201 000000000000 c0000202");
  const ArpView arp = dissect(frame, true).arp.value();
  EXPECT_EQ(to_string(arp.sender()), "192.0.2.1");
  EXPECT_EQ(to_string(arp.target()), "192.0.2.2");
  EXPECT_TRUE(dissect(Bytes(frame).first(frame.size() - 1), true).is_malformed);
}

TEST(Ip, LoweringTheHopLimitGivesTheHeaderThatWouldBeWritten) {
  for (const char* address : {"192.0.2.1", "2001:db8::1"}) {
    const IpAddress host = IpAddress::parse(address).value();
    for (std::uint32_t id = 0; id <= 0xffff; ++id) {  // Every value of the checksum occurs.
      std::array<std::uint8_t, ipv6_header_size> lowered{}, written{};
      write_ip_header({host, host, Protocol::udp, 0, 2, id}, 0, lowered);
      write_ip_header({host, host, Protocol::udp, 0, 1, id}, 0, written);
      ASSERT_TRUE(lower_hop_limit(lowered));
      ASSERT_FALSE(lower_hop_limit(lowered));
      ASSERT_EQ(lowered, written);
    }
  }
}

}  // namespace
}  // namespace bloat::test
