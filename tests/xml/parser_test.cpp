#include "bloat/xml/parser.hpp"

#include <gtest/gtest.h>

#include "support/datagrams.hpp"

namespace bloat::test {
namespace {

std::string repeated(std::string_view piece, std::size_t count) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i) text += piece;
  return text;
}

std::string refusal(std::string_view text) {
  const auto document = xml::parse_document(as_octets(text), xml::Source::file);
  return document ? "accepted" : document.error().message("in");
}

std::string utf16(std::string_view ascii, bool big_endian) {
  std::string wide = big_endian ? "\xfe\xff" : "\xff\xfe";
  for (const char c : ascii) wide += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return wide;
}

TEST(Parser, AFileMayBeInAnyEncodingThatItMarksOrDeclares) {
  const std::string text = "<?xml version='1.0' encoding='UTF-8'?>\r\n<a b='c'/>\r\n";
  for (const std::string& file : {"\xef\xbb\xbf" + text, utf16(text, false), utf16(text, true),
                                  "\n\n" + text, replaced(text, "UTF-8", "UTF-16")}) {
    const auto document = xml::parse_document(as_octets(file), xml::Source::file);
    ASSERT_TRUE(document) << document.error().message();
    EXPECT_EQ(*document->root.attribute("b"), "c");
  }
  const auto latin = xml::parse_document(
      as_octets("<?xml version='1.0' encoding='ISO-8859-1'?><a>\xe9</a>"), xml::Source::file);
  ASSERT_TRUE(latin) << latin.error().message();
  EXPECT_EQ(latin->root.text, "\xc3\xa9");
  EXPECT_TRUE(contains(refusal("<?xml version='1.0' encoding='EUC-JP'?><a>\xff\xff\xff</a>"),
                       "not in the encoding that it declares"));
}

TEST(Parser, ErrorsNameTheLine) {
  EXPECT_EQ(refusal("\n<a>\n<b>"), "in:3: the document is cut off inside <b>");
  EXPECT_TRUE(refusal("<a>\n\n</b>").starts_with("in:3: not well-formed XML: "));
  EXPECT_EQ(refusal(" "), "in:1: the document is empty");
  EXPECT_EQ(refusal(std::string("<abc>\0</abc>", 12)), "in:1: a NUL inside the document");
}

TEST(Parser, EachLimitHasItsRefusal) {
  EXPECT_EQ(refusal(repeated("<a>", 100'000)), "in:1: elements are nested more than 16 deep");
  EXPECT_EQ(refusal("<a>" + repeated("<b/>", 100'000)),
            "in:1: more than 512 elements in one document or record");
  EXPECT_EQ(refusal("<a" + repeated(" b=''", 100'000)),
            "in:1: more than 512 quotation marks in one tag or text");
  for (const std::string start : {"<a>", "<a b='", "<a><!--", "<a><![CDATA["}) {
    EXPECT_EQ(refusal(start + std::string(2'000'000, 'x')),
              "in:1: more than 1048576 octets in one document or record");
  }
}

TEST(Parser, AnExternalDtdIsNeverOpened) {
  // This file is no DTD, so opening it would be an error.
  EXPECT_EQ(refusal("<!DOCTYPE a SYSTEM '" __FILE__ "'><a/>"), "accepted");
  EXPECT_EQ(refusal("<!DOCTYPE a [<!ENTITY e SYSTEM '" __FILE__ "'>]><a>&e;</a>"),
            "in:1: an internal DTD subset is not allowed");
}

TEST(Parser, AStreamedRootHandsOverItsChildrenFromAnyPieces) {
  const std::string text = "<log v='1'>" + repeated("\n<a><b>x</b></a>", 2000) + "</log>";
  xml::Parser parser({.streamed_root = "log", .max_size = 1000});
  std::uint64_t line = 1;
  for (std::size_t done = 0; done < text.size(); done += 7) {
    ASSERT_TRUE(parser.feed(as_octets(text.substr(done, 7)), done + 7 >= text.size()));
    while (const std::optional<xml::Element> child = parser.next_child()) {
      ASSERT_EQ(child->line, ++line);
      ASSERT_EQ(child->child("b")->text, "x");
    }
  }
  EXPECT_EQ(line, 2001);
  EXPECT_TRUE(parser.root().children.empty());
}

}  // namespace
}  // namespace bloat::test
