#include <gtest/gtest.h>

#include "bloat/base/address.hpp"
#include "bloat/base/cursor.hpp"
#include "bloat/base/text.hpp"
#include "support/files.hpp"

namespace bloat::test {
namespace {

TEST(Cursor, OnceOutOfRoomItStaysFailed) {
  const Buffer octets = hex("0102 03");
  ReadCursor in(octets);
  EXPECT_EQ(in.read<std::uint16_t>(), 0x0102);
  EXPECT_EQ(in.read<std::uint16_t>(), 0);
  EXPECT_EQ(in.read<std::uint8_t>(), 0);
  EXPECT_FALSE(in.ok());

  Buffer space(3);
  WriteCursor out(space, std::endian::little);
  out.write<std::uint16_t>(0x0102);
  out.write<std::uint16_t>(0xffff);
  out.write<std::uint8_t>(0xff);
  EXPECT_FALSE(out.ok());
  EXPECT_EQ(space, hex("0201 00"));
}

TEST(Address, UsualFormsAreReadAndOthersRefused) {
  EXPECT_EQ(to_string(Ipv4Address::parse("192.0.2.010").value()), "192.0.2.10");
  EXPECT_EQ(to_string(Ipv6Address::parse("2001:DB8:0::1").value()), "2001:db8::1");
  EXPECT_EQ(to_string(MacAddress::parse("00-00-5E-00-53-01").value()), "00:00:5e:00:53:01");
  for (const char* text : {"", "192.0.2", "192.0.2.256", "192.0.2.1.", " 192.0.2.1", "00:00:5e"}) {
    EXPECT_FALSE(Ipv4Address::parse(text) || Ipv6Address::parse(text) || MacAddress::parse(text))
        << text;
  }
}

TEST(Text, EveryUnicodeEncodingBecomesUtf8FromAnyPieces) {
  for (const char* digits : {"efbbbf 61 f09f9880", "fffe 6100 3dd800de", "0061 d83dde00",
                             "fffe0000 61000000 00f60100", "00000061 0001f600"}) {
    TextDecoder decoder;
    std::string text;
    for (const std::uint8_t& octet : hex(digits))
      ASSERT_TRUE(decoder.feed({&octet, 1}, false, text));
    ASSERT_TRUE(decoder.feed({}, true, text));
    EXPECT_EQ(text, "a\xf0\x9f\x98\x80") << digits;
  }
  EXPECT_EQ(decode_text(hex("fffe 6100 61")).error().offset, 4);
}

TEST(Text, PrintableKeepsControlsFromTheTerminal) {
  EXPECT_EQ(printable("a\x1b[2J\n\xc3\xa9\xc2\x9b\xff"), "a\\x1b[2J\\x0a\xc3\xa9\\xc2\\x9b\\xff");
  EXPECT_EQ(printable("abcdef", 3), "abc...");
}

TEST(Text, PrintableEscapesWhatIsInvisibleOrReorders) {
  EXPECT_EQ(printable("a\u200fb\u202ec\u202c\u2066d\u2069\u061c\ufeff\U000e0041"),
            R"(a\u200fb\u202ec\u202c\u2066d\u2069\u061c\ufeff\U000e0041)");
  EXPECT_EQ(printable("pay\u200dpal"), R"(pay\u200dpal)");
}

TEST(Text, PrintableKeepsTheJoinersOfScriptsAndEmoji) {
  for (const char* text : {"\u0645\u06cc\u200c\u0631\u0648\u0645", "\U0001f469\u200d\U0001f4bb"}) {
    EXPECT_EQ(printable(text), text);
  }
  EXPECT_EQ(printable("\u0645\u200c\u200c"), "\u0645\u200c\\u200c");
}

TEST(Text, MarksAndJoinersAreHarmlessAndControlsAreNot) {
  EXPECT_TRUE(is_harmless_text("a\tb\r\n\u200b\u200c\u200d\u200e\u200f\ufeff"));
  for (const char* text : {"\x1b", "\x7f", "\u009b", "\u2028", "\uffff", "caf\xe9"}) {
    EXPECT_FALSE(is_harmless_text(text)) << printable(text);
  }
}

TEST(Error, TheMessageNamesThePlace) {
  EXPECT_EQ((Error{.cause = "why", .line = 4}).message("a.xml"), "a.xml:4: why");
  EXPECT_EQ((Error{.cause = "why", .offset = 7}).message("a.bin"), "a.bin: offset 7: why");
}

}  // namespace
}  // namespace bloat::test
