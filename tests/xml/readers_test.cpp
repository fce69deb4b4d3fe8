#include <gtest/gtest.h>

#include "support/datagrams.hpp"
#include "support/packets.hpp"
#include "support/property.hpp"
#include "xml/agreement.hpp"

namespace bloat::test {
namespace {

Datagrams any_datagrams(Choices& choices) {
  if (choices.one_in(4)) return encode(any_frame(choices), {.layer = Layer::ethernet});
  return encode(any_packet(choices), {.max_datagram = 9000});
}

TEST(Readers, BothReadAllThatIsWritten) {
  for_all(1000, [](Choices& choices) {
    const std::string datagram = any_datagrams(choices).at(0);
    Comparison comparison;
    ASSERT_TRUE(comparison.readers_agree(datagram, true)) << datagram;
    ASSERT_EQ(comparison.verdict, xml::Verdict::ok) << datagram;
  });
}

TEST(Readers, TheyAgreeOnEditedText) {
  std::array<int, 4> verdicts{};
  for_all(3000, [&](Choices& choices) {
    std::string text = any_datagrams(choices).at(0);
    const std::size_t place = text.find_first_of("0123456789", choices.between(102, 500));
    text.replace(std::min(place, text.size()), choices.up_to(1),
                 choices.pick<const char*>({"1", "7", "0", "", "\"", " ", "&", "255"}));
    Comparison comparison;
    ASSERT_TRUE(comparison.readers_agree(text, choices.one_in(2))) << text;
    ++verdicts.at(static_cast<std::size_t>(comparison.verdict));
  });
  for (const int count : verdicts) EXPECT_GT(count, 50);
}

class Spelling : public testing::Test {
 protected:
  /// Reads the datagram with one piece of it spelled otherwise.
  std::optional<Buffer> with(std::string_view from, std::string_view to, bool verify = true) {
    return decode({replaced(datagram, from, to)}, {.verify = verify});
  }

  std::string refusal(std::string_view from, std::string_view to) {
    Decoder decoder({.verify = false, .explain = true});
    const std::string text = replaced(datagram, from, to);
    EXPECT_EQ(decoder.decode(as_octets(text)).outcome, Outcome::malformed) << to;
    return decoder.explanation().cause;
  }

  Buffer packet = tcp_packet({.payload = Buffer(30, 'x')});
  std::string datagram = encode(packet).at(0);
};

TEST_F(Spelling, OneWithTheSameCanonicalFormVerifies) {
  EXPECT_EQ(with(R"(<ttl value="64"/>)", "\r\n\t<ttl  value = '64' ></ttl >\n"), packet);
  EXPECT_EQ(with(R"(<ttl value="64"/>)", R"(<!-- c --><?pi x?><ttl value="&#54;&#x34;"/>)"),
            packet);
  EXPECT_EQ(with("<options></options>", "<options/>"), packet);
  EXPECT_EQ(with("<payload>PHRj", "<payload>\n <![CDATA[PH]]>R\r\nj"), packet);
  EXPECT_EQ(with(R"(<!DOCTYPE ip PUBLIC "-//IETF//DTD BLOAT 1.0 IP//EN" "bloat.dtd">)", ""),
            packet);
  EXPECT_EQ(with(R"( encoding="UTF-8")", " encoding='utf-8' standalone='no'"), packet);
  EXPECT_EQ(with("</ip>", "</ip\n>"), packet);
}

TEST_F(Spelling, OneWithAnotherCanonicalFormIsReadButHasOtherSums) {
  const auto pairs = std::to_array<std::array<std::string_view, 2>>({
      {R"(delay="normal")", R"(delay="NORMAL")"},
      {"relibility", "reliability"},
      {R"(<flags reserved="0")", "<flags"},
      {R"(<ttl value="64")", R"(<ttl value="064")"},
      {R"(<flags reserved="0" df="dont")", R"(<flags df="dont" reserved="0")"},
      {R"(<offset value="0"/><ttl value="64"/>)", R"(<ttl value="64"/><offset value="0"/>)"},
  });
  for (const auto& [from, to] : pairs) {
    EXPECT_EQ(with(from, to, false), packet) << to;
    EXPECT_EQ(with(from, to), std::nullopt) << to;
  }
}

TEST_F(Spelling, RefusalsNameTheCause) {
  EXPECT_EQ(refusal("\"bloat.dtd\">", "\"bloat.dtd\" [<!ENTITY a 'b'>]>"),
            "an internal DTD subset is not allowed");
  EXPECT_EQ(refusal("<payload>", "<payload>&a;"), "the entity &a; is not one of XML's five");
  EXPECT_EQ(refusal("\"64\"", "\"&b;\""), "the entity &b; is not one of XML's five");
  EXPECT_EQ(refusal("<ttl", "<hops/><ttl"), "unknown element <hops> in <header>");
  EXPECT_EQ(refusal("<ttl", "<ttl value='1'/><ttl"), "one too many <ttl> in <header>");
  EXPECT_EQ(refusal("<ttl", "<ttl x='1'"), "<ttl>: unknown attribute x");
  EXPECT_EQ(refusal(R"(<ttl value="64"/>)", ""), "<header>: <ttl> is missing");
  EXPECT_EQ(refusal("\"64\"", "\"256\""),
            R"(<ttl>: value is "256", expected a number from 0 to 255)");
  EXPECT_EQ(refusal("\"dont\"", "\"no\""), R"(<flags>: df is "no", expected one of may, dont)");
  EXPECT_EQ(refusal("<ttl", "text<ttl"), R"(<header>: stray text "text")");
  EXPECT_EQ(refusal("<payload>P", "<payload>!"), "the payload is not base64");
  EXPECT_EQ(refusal("<payload>PHRjcD48", "<payload>AAAAAAAA"), "not XML in UTF-8");
  EXPECT_EQ(refusal("<ip>", "<ip xmlns='urn:x'>"), "namespaces are not part of the vocabulary");
  EXPECT_EQ(refusal("UTF-8", "ISO-8859-1"), "the encoding must be UTF-8, not ISO-8859-1");
}

}  // namespace
}  // namespace bloat::test
