#include <gtest/gtest.h>

#include <cmath>

#include "bloat/base/text.hpp"
#include "bloat/convert/convert.hpp"
#include "bloat/hessian/payload.hpp"
#include "bloat/hessian/writer.hpp"
#include "bloat/jsonb/payload.hpp"
#include "documents.hpp"
#include "support/files.hpp"
#include "support/property.hpp"

namespace bloat::hessian {
namespace {

using namespace test;
using namespace std::string_literals;

/// As JSON text without the last line feed, or the error.
std::string shown(Bytes stream) {
  const auto text = to_json_text(stream, ValueFormat::hessian);
  return text ? std::string(trim(*text)) : text.error().message();
}

std::string refusal_of(Bytes stream, const Limits& limits = {}) {
  Reader reader(stream, limits);
  Kind kind = Kind::null;
  while (kind != Kind::error && kind != Kind::end) kind = reader.next().kind;
  EXPECT_EQ(reader.next().kind, kind);
  return kind == Kind::error ? reader.error().message() : "accepted";
}

TEST(Hessian, WritesTheShortestFormAndReadsItBack) {
  const std::vector<std::pair<Value, std::string>> cases{
      {nullptr, "4e"},
      {true, "54"},
      {false, "46"},
      {-16, "80"},
      {47, "bf"},
      {48, "c830"},
      {-2048, "c000"},
      {2048, "d40800"},
      {-262144, "d00000"},
      {262144, "4900040000"},
      {INT32_MIN, "4980000000"},
      {INT64_C(-8), "d8"},
      {INT64_C(16), "f810"},
      {INT64_C(-2049), "3bf7ff"},
      {INT64_C(262144), "5900040000"},
      {INT64_C(1) << 31, "4c0000000080000000"},
      {0.0, "5b"},
      {1.0, "5c"},
      {-128.0, "5d80"},
      {128.0, "5e0080"},
      {32768.0, "5f01f40000"},
      {12.25, "5f00002fda"},
      {0.001 * 9, "5f00000009"},
      {0.7, "443fe6666666666666"},
      {-0.0, "448000000000000000"},
      {HUGE_VAL, "447ff0000000000000"},
      {Date{-60'000}, "4bffffffff"},
      {Date{-1}, "4affffffffffffffff"},
      {""s, "00"},
      {"é"s, "01c3a9"},
      {"\U0001f600"s, "02eda0bdedb880"},
      {"\xed\xa0\x80"s, "01eda080"},
      {repeated("a", 32), "3020" + repeated("61", 32)},
      {repeated("a", 1024), "530400" + repeated("61", 1024)},
      {repeated("a", 65534) + "\U0001f600", "52fffe" + repeated("61", 65534) + "02eda0bdedb880"},
      {Buffer(15), "2f" + repeated("00", 15)},
      {Buffer(1023), "37ff" + repeated("00", 1023)},
      {Buffer(65535), "42ffff" + repeated("00", 65535)},
      {Buffer(65536), "41ffff" + repeated("00", 65535) + "2100"}};
  for (const auto& [value, digits] : cases) {
    const Document document{.values = {value}};
    const Buffer stream = hex(digits);
    EXPECT_EQ(to_hessian(document), stream) << digits.substr(0, 20);
    EXPECT_EQ(*read_document(stream), document) << digits.substr(0, 20);
  }
}

TEST(Hessian, ReadsEveryOtherFormAndShowsItAsJson) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"49 00000001  c801  d40001  4c 0000000000000001", "1\n1\n1\n1"},
      {"5d00  5e0001  5f ffffffff", "0.0\n1.0\n-0.001"},
      {"52 0001 61  52 0000  3001 62", R"("ab")"},
      {"02 f09f9880  52 0001 eda0bd 01 edb880", "\"\U0001f600\"\n\"\U0001f600\""},
      {"02 edb880 eda0bd", R"("\ude00\ud83d")"},
      {"41 0002 fbff 20", R"("-_8")"},
      {"4b 00e3838f", R"({"$date":"1998-05-08T09:51:00.000Z"})"},
      {"4a ffffffffffffffff", R"({"$date":"1969-12-31T23:59:59.999Z"})"},
      {"4a 8000000000000000", R"({"$date":"-292275055-05-16T16:47:04.192Z"})"},
      {"57 90 58 91 78 5a", "[0,[[]]]"},
      {"55 0161 90 5a  56 90 91 91", R"({"$type":"a","$items":[0]})"
                                     "\n"
                                     R"({"$type":"a","$items":[1]})"},
      {"70 00  70 00  4d 0162 5a  4d 92 5a", repeated(R"({"$type":"","$items":[]})"
                                                      "\n",
                                                      2) +
                                                 R"({"$type":"b"})"
                                                 "\n"
                                                 R"({"$type":"b"})"},
      {"48 0161 90  78 91  0162 92 5a", R"({"a":0,"$entries":[[[],1],["b",2]]})"},
      {"43 0161 90  43 0161 91 0178  4f 91 60", R"({"$class":"a","x":{"$class":"a"}})"},
      {"78  79 5191",
       "[]\n"
       R"([{"$ref":1}])"}};
  for (const auto& [digits, text] : cases) EXPECT_EQ(shown(hex(digits)), text) << digits;
}

TEST(Hessian, RefusesBadInputWithItsPlaceAndCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"90 40", "offset 1: x40 is not"},
      {"45", "x45 is not"},
      {"47", "x47 is not"},
      {"50", "x50 is not"},
      {"5a", "a Z stands"},
      {"79 5a", "offset 1: a Z stands"},
      {"48 90 5a", "between a key and its value"},
      {"57 43 00 90 5a", "no value follows"},
      {"43 00 90", "ends inside"},
      {"60", "class 0, which is not defined"},
      {"70 90", "type 0, which is not defined"},
      {"78 5191", "only 1 have opened"},
      {"58 8f", "negative"},
      {"51 e0", "expected an int"},
      {"43 90", "expected a name"},
      {"01 c080", "UTF-8"},
      {"01 80", "UTF-8"},
      {"01 f09f9880", "inside a character"},
      {"52 0000 20", "rest of a string"},
      {"41 0000 00", "rest of binary"},
      {"58 497fffffff", "ends inside"},
      {"43 00 497fffffff", "ends inside"}};
  for (const auto& [digits, words] : cases) {
    const std::string message = refusal_of(hex(digits));
    EXPECT_NE(message.find(words), std::string::npos) << digits << ": " << message;
  }
}

TEST(Hessian, KeepsToItsLimits) {
  const auto exceeds = [](const std::string& digits, const Limits& limits) {
    return refusal_of(hex(digits), limits).find("the limit of") != std::string::npos;
  };
  EXPECT_FALSE(exceeds(repeated("79", 1000) + "90", {}));
  EXPECT_TRUE(exceeds(repeated("79", 1001) + "90", {}));
  EXPECT_FALSE(exceeds("41 0002 0000 21 00", {.value_size = 3}));
  EXPECT_TRUE(exceeds("41 0002 0000 22 0000", {.value_size = 3}));
  EXPECT_TRUE(exceeds("04 61616161", {.value_size = 3}));
  EXPECT_TRUE(exceeds(repeated("7000", 11), {.table_size = 640}));
  const std::string long_name = "53 8000" + repeated("61", 0x8000);
  EXPECT_TRUE(exceeds("43" + long_name + "90" + repeated("60", 1000), {}));
  EXPECT_TRUE(exceeds("70" + long_name + repeated("7090", 1000), {}));
}

TEST(Hessian, GeneratedDocumentsSurviveInAnyPiecesAndThroughACopy) {
  for_all(300, [](Choices& choices) {
    const Document document = DocumentGenerator(choices).generate();
    const Buffer stream = to_hessian(document);
    const auto read = read_document(in_pieces(stream, choices.between(1, 40)));
    ASSERT_TRUE(read) << read.error().message();
    EXPECT_EQ(*read, document);
    Output copy;
    ASSERT_TRUE(convert(stream, copy, {ValueFormat::hessian, ValueFormat::hessian}));
    EXPECT_EQ(to_buffer(copy.octets()), stream);
  });
}

TEST(Hessian, EveryTruncationIsRefusedOrIsWholeValues) {
  for_all(60, [](Choices& choices) {
    Document document = DocumentGenerator(choices).generate();
    const Buffer stream = to_hessian(document);
    std::vector<std::size_t> ends;
    for (; !document.values.empty(); ends.push_back(to_hessian(document).size())) {
      document.values.pop_back();
    }
    for (std::size_t size = 0; size < std::min<std::size_t>(stream.size(), 2000); ++size) {
      const std::string message = refusal_of(Bytes(stream).first(size));
      const char* const words = std::ranges::count(ends, size) > 0 ? "accepted" : "ends inside";
      ASSERT_NE(message.find(words), std::string::npos) << size << ": " << message;
    }
  });
}

TEST(Hessian, TheSeventeenthClassIsNamedByAnInt) {
  Output out;
  Writer writer(out);
  for (char name = 'a'; name <= 'q'; ++name) {
    out.clear();
    writer.begin_object(writer.define({{name}, {}}));
    writer.close();
  }
  EXPECT_EQ(to_hex(out.octets()), "430171904fa0");
}

TEST(Hessian, AChainLongerThanTheCallStackIsWritten) {
  Document document;
  Value inner = nullptr;
  for (int i = 0; i < 100'000; ++i) inner = document.add({.items = {inner}});
  document.values = {inner};
  EXPECT_EQ(as_text(to_hessian(document)), repeated("\x79", 100'000) + "N");
}

TEST(Hessian, WhatCannotBeWrittenIsAnError) {
  for (const Document& document :
       {Document{.values = {"\xff"s}}, Document{.values = {ContainerId{0}}},
        Document{{ContainerId{0}}, {{Kind::map, {1}}}},
        Document{{ContainerId{0}}, {{Kind::object}}}}) {
    Output out;
    EXPECT_FALSE(write_document(document, out));
  }
}

TEST(Streams, FailuresOfSourceAndSinkAreReported) {
  const auto read = read_document(Input([](MutableBytes) { return Error{"no disk"}; }));
  EXPECT_EQ(read.error().cause, "no disk");
  Output out([](Bytes) { return Error{"disk full"}; });
  EXPECT_EQ(write_document({.values = {1}}, out).error().cause, "disk full");
}

/// Frames two payloads in random pieces and reads them back in others.
void check_payloads(Choices& choices, ValueFormat format) {
  const bool is_hessian = format == ValueFormat::hessian;
  Output out;
  std::vector<Buffer> sent(2);
  for (Buffer& payload : sent) {
    for (auto count = choices.between(1, 4); count > 0; --count) {
      const Buffer piece = choices.octets(choices.pick({0, 1, 16, 300, 1024, 70'000}));
      (is_hessian ? frame_payload : jsonb::frame_payload)(piece, count == 1, out);
      payload.insert(payload.end(), piece.begin(), piece.end());
    }
  }
  const std::string text = *to_json_text(out.octets(), format);
  EXPECT_EQ(text.size(), (4 * sent[0].size() + 2) / 3 + (4 * sent[1].size() + 2) / 3 + 6);

  PayloadReader reader = is_hessian ? payload_reader() : jsonb::payload_reader();
  std::vector<Buffer> received(1);
  const auto step = choices.pick<std::size_t>({100'000, 999, out.octets().size() / 3000 + 1});
  for (Bytes rest = out.octets(); !rest.empty();) {
    Bytes arrived = rest.first(std::min(rest.size(), step));
    rest = rest.subspan(arrived.size());
    while (!arrived.empty()) {
      const PayloadReader::Piece piece = *reader.read(arrived);
      received.back().insert(received.back().end(), piece.octets.begin(), piece.octets.end());
      if (piece.last) received.emplace_back();
      ASSERT_EQ(static_cast<bool>(reader.finish()), piece.last);
    }
  }
  received.pop_back();
  EXPECT_EQ(received, sent);
}

TEST(Payloads, ComeBackFromAnyPieces) {
  for_all(40, [](Choices& choices) { check_payloads(choices, ValueFormat::hessian); });
  for_all(40, [](Choices& choices) { check_payloads(choices, ValueFormat::json_b); });
}

TEST(Payloads, OtherValuesAreRefused) {
  const Buffer stream = hex("20 90");
  Bytes rest = stream;
  PayloadReader reader = payload_reader();
  EXPECT_TRUE(reader.read(rest)->last);
  EXPECT_EQ(reader.read(rest).error().offset, 1);
}

}  // namespace
}  // namespace bloat::hessian
