// Calls, replies and faults, Hessian 1, and the decoder for streams that arrive in pieces.
#include <gtest/gtest.h>

#include "bloat/base/text.hpp"
#include "bloat/convert/date_text.hpp"
#include "bloat/convert/value_decoder.hpp"
#include "documents.hpp"
#include "support/property.hpp"

namespace bloat {
namespace {

using namespace test;
using namespace std::string_literals;

/// The converted stream without a last line feed, or the error.
std::string converted(const std::string& stream, ValueFormat from, ValueFormat to) {
  Output out;
  const auto done = convert(in_pieces(as_octets(stream), 3), out, {from, to});
  if (!done) return done.error().message();
  return std::string(to == ValueFormat::json ? trim(out.text()) : out.text());
}
std::string as_json(const std::string& stream) {
  return converted(stream, ValueFormat::hessian, ValueFormat::json);
}
std::string as_hessian(const std::string& json) {
  return converted(json, ValueFormat::json, ValueFormat::hessian);
}
std::string rewritten(const std::string& stream) {
  return converted(stream, ValueFormat::hessian, ValueFormat::hessian);
}

using Cases = std::vector<std::pair<std::string, std::string>>;

const Cases version2_messages{
    {"H\2\0R\2ok"s, R"({"$hessian":"2.0","reply":"ok"})"},
    {"H\2\0C\4ping\x90"s, R"({"$hessian":"2.0","call":"ping","arguments":[]})"},
    {"H\2\0C\3put\x94"
     "C\3Car\x91\1n\x60N\x71\4[int\x91Q\x91K\0\0\0\1"s,
     R"({"$hessian":"2.0","call":"put","arguments":[{"$class":"Car","n":null},)"
     R"({"$type":"[int","$items":[1]},{"$ref":1},{"$date":"1970-01-01T00:01:00.000Z"}]})"},
    {"H\2\0FH\4code\1X\6reason\x79M\1T\x91\x92ZZ"s,
     R"({"$hessian":"2.0","fault":{"code":"X","reason":[{"$type":"T","$entries":[[1,2]]}]}})"}};

const Cases version1_streams{
    {"r\1\0s\0\1oS\0\1kz"s, R"({"$hessian":"1.0","reply":"ok"})"},
    {"c\2\0m\0\3putI\xff\xff\xff\xffL\0\0\0\0\0\0\0\2D\x3f\xf8\0\0\0\0\0\0b\0\1aB\0\1bTNz"s,
     R"({"$hessian":"1.0","call":"put","arguments":[-1,2,1.5,"YWI",true,null]})"},
    {"r\1\0fS\0\1kVl\0\0\0\1R\0\0\0\0zzz"s, R"({"$hessian":"1.0","fault":{"k":[{"$ref":1}]}})"},
    {"Mt\0\3CarS\0\1nd\0\0\0\0\0\0\0\1z"s,
     R"({"$type":"Car","n":{"$date":"1970-01-01T00:00:00.001Z"}})"}};

TEST(HessianMessage, GoesToJsonAndBackOctetForOctet) {
  std::string all;
  for (const auto& [stream, json] : version2_messages) {
    EXPECT_EQ(as_json(stream), json);
    EXPECT_EQ(as_hessian(json), stream);
    all.append(stream).append("\x91").append(stream);
  }
  EXPECT_EQ(rewritten(all), all);
  EXPECT_EQ(as_hessian(as_json(all)), all);
}

TEST(HessianMessage, MessagesMayShareTheirTablesOrNot) {
  const std::string first = "H\2\0RC\1A\x91\1x\x60\x70\1T"s;
  const std::string lines =
      R"({"$hessian":"2.0","reply":{"$class":"A","x":{"$type":"T","$items":[]}}})"
      "\n"
      R"({"$hessian":"2.0","reply":{"$class":"B","x":{"$type":"T","$items":[{"$ref":0}]}}})";
  const std::string apart = first + "H\2\0RC\1B\x91\1x\x60\x71\1TQ\x90"s;
  const std::string shared = first + "H\2\0RC\1B\x91\1x\x61\x71\x90Q\x92"s;
  EXPECT_EQ(as_json(apart), lines);
  EXPECT_EQ(as_json(shared), lines);
  EXPECT_EQ(rewritten(shared), apart);
  EXPECT_TRUE(as_json(first + "H\2\0RQ\x91"s).ends_with(R"("reply":{"$ref":-1}})"));
  EXPECT_EQ(rewritten(repeated(apart, 1000)), repeated(apart, 1000));
}

TEST(HessianMessage, Version1IsReadAndBecomesVersion2) {
  for (auto [stream, json] : version1_streams) {
    EXPECT_EQ(as_json(stream), json);
    if (const auto at = json.find("1.0"); at != std::string::npos) json[at] = '2';
    EXPECT_EQ(as_json(rewritten(stream)), json);
  }
}

TEST(HessianMessage, EveryCutIsRefusedAsSuch) {
  for (const Cases* cases : {&version2_messages, &version1_streams}) {
    for (const auto& [stream, json] : *cases) {
      for (std::size_t size = 1; size < stream.size(); ++size) {
        EXPECT_NE(as_json(stream.substr(0, size)).find("cut short"), std::string::npos)
            << json << size;
      }
    }
  }
}

TEST(HessianMessage, WhatIsNotReadIsNamed) {
  for (const auto& [stream, words] : Cases{{"E\1x\x90", "envelope"},
                                           {"c\1\0H\0\1hNm\0\1mz"s, "Hessian 1 message with head"},
                                           {"r\1\0rt\0\0S\0\0z"s, "Hessian 1 remote"},
                                           {"r\1\0NN"s, "does not end with 'z'"},
                                           {"r\1\0\x91z"s, "x91 is not a bytecode of Hessian 1"},
                                           {"r\1\0R\0\0\0\0z"s, "unknown container 0"},
                                           {"H\2\0F\x91"s, "does not hold a map"},
                                           {"H\2\0RC\1A\x90\x60H\2\0R\x61"s, "not defined"}}) {
    EXPECT_NE(as_json(stream).find(words), std::string::npos) << as_json(stream);
  }
}

TEST(HessianMessage, BadJsonFormsAreExplained) {
  for (const auto& [members, words] : Cases{{R"("call":"a")", "has call and arguments"},
                                            {R"("reply":1,"more":2)", "has call and arguments"},
                                            {R"("call":1,"arguments":[])", "call must be"},
                                            {R"("fault":[])", "fault must be an object"},
                                            {R"("reply":{"$ref":0})", "which is not written"},
                                            {R"("reply":{"$date":"today"})", "$date must be"},
                                            {R"("reply":{"$entries":[1]})", "a key and a value"},
                                            {R"("reply":1e400)", "cannot hold"}}) {
    const std::string refusal = as_hessian(R"({"$hessian":"2.0",)" + members + "}");
    EXPECT_NE(refusal.find(words), std::string::npos) << refusal;
  }
}

TEST(HessianMessage, OnlyTheMarkerMakesAMessage) {
  EXPECT_EQ(as_hessian(R"({"$hessian":"2.0","arguments":[{"$long":1}],"call":"m"})"),
            "H\2\0C\1m\x91\xe1"s);
  for (const std::string json : {R"({"reply":1})", R"([{"$hessian":"2.0"}])", "{}",
                                 R"({"\u0000R":"ok"})", R"({"$ref":5})"}) {
    EXPECT_EQ(as_json(rewritten(as_hessian(json))), json);
  }
}

TEST(HessianMessage, AMarkerThatIsNotFirstIsRefused) {
  const std::string refusal = as_hessian(R"({"reply":1,"$hessian":"2.0"})");
  EXPECT_NE(refusal.find("must be the first member"), std::string::npos) << refusal;
}

TEST(HessianMessage, DatesAreReadAsTheyAreWritten) {
  for_all(200, [](Choices& choices) {
    const std::int64_t milliseconds = any_integer(choices);
    EXPECT_EQ(parse_date(format_date(milliseconds)), milliseconds);
  });
  EXPECT_EQ(parse_date("1970-01-01T00:00:01Z"), 1000);
  EXPECT_FALSE(parse_date("2023-02-30T00:00:00.000Z"));
}

std::string decoded_in_pieces(Bytes stream, ValueFormat format, std::size_t piece_size) {
  const auto decoder = ValueDecoder::make({format});
  std::vector<DecodedValue> values;
  for (bool last = false; !last;) {
    const Bytes piece = stream.first(std::min(piece_size, stream.size()));
    stream = stream.subspan(piece.size());
    last = piece.empty();
    if (const auto done = decoder->feed(piece, last, values); !done) return done.error().message();
  }
  std::string lines;
  for (const DecodedValue& value : values) lines += value.json ? *value.json + '\n' : "?";
  return lines;
}

TEST(ValueDecoder, PiecesOfAnySizeGiveWhatTheWholeGives) {
  for_all(150, [](Choices& choices) {
    const std::size_t piece_size = choices.between(1, 40);
    const Buffer stream = to_hessian(DocumentGenerator(choices).generate());
    for (const ValueFormat format :
         {ValueFormat::hessian, ValueFormat::json, ValueFormat::json_c}) {
      Output out;
      if (!convert(stream, out, {ValueFormat::hessian, format})) continue;
      if (const auto whole = to_json_text(out.octets(), format)) {
        EXPECT_EQ(decoded_in_pieces(out.octets(), format, piece_size), *whole);
      }
    }
  });
  for (const Cases* cases : {&version2_messages, &version1_streams}) {
    for (const auto& [stream, json] : *cases) {
      EXPECT_EQ(decoded_in_pieces(as_octets(stream + stream), ValueFormat::hessian, 1),
                repeated(json + '\n', 2));
    }
  }
}

}  // namespace
}  // namespace bloat
