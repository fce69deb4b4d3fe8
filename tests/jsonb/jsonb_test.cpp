#include <gtest/gtest.h>

#include "bloat/base/text.hpp"
#include "bloat/convert/convert.hpp"
#include "support/files.hpp"
#include "support/property.hpp"
#include "values.hpp"

namespace bloat::jsonb {
namespace {

using namespace test;
using enum ValueFormat;
using Cases = std::vector<std::pair<std::string, std::string>>;

/// Hex digits, and text between backticks.
Buffer mixed(std::string_view source) {
  Buffer octets;
  for (bool is_text = false; !source.empty(); is_text = !is_text) {
    const std::string_view part = source.substr(0, source.find('`'));
    for (const std::uint8_t octet : is_text ? to_buffer(as_octets(part)) : hex(part)) {
      octets.push_back(octet);
    }
    source.remove_prefix(std::min(part.size() + 1, source.size()));
  }
  return octets;
}

/// The output, as text or in hex; or the error.
std::string converted(std::string_view source, const ConvertOptions& options = {.from = json_d}) {
  const Buffer stream = mixed(source);
  Output out;
  if (const auto done = convert(stream, out, options); !done) return done.error().message();
  return options.to == json ? std::string(trim(out.text())) : to_hex(out.octets());
}

void expect_text(const Cases& cases, const ConvertOptions& options = {.from = json_d}) {
  for (const auto& [source, text] : cases) EXPECT_EQ(converted(source, options), text) << source;
}

void expect_octets(const Cases& cases, const ConvertOptions& options) {
  for (const auto& [source, expected] : cases) {
    EXPECT_EQ(converted(source, options), to_hex(mixed(expected))) << source;
  }
}

void expect_refusals(const Cases& cases, const ConvertOptions& options = {.from = json_d}) {
  for (const auto& [source, words] : cases) {
    const std::string message = converted(source, options);
    EXPECT_NE(message.find(words), std::string::npos) << source.substr(0, 80) << ": " << message;
  }
}

TEST(JsonB, ReadsTheDraftsExamples) {
  expect_text({{"A02A A1002A A20000002A A3000000000000002A", "42\n42\n42\n42"},
               {"A5 0001 42", "66"},
               {"8005`Hello`", R"("Hello")"},
               {"810005`Hello`", R"("Hello")"},
               {"8405`Hello`8000", R"("Hello")"},
               {"92 3ff0000000000000", "1.0"},
               {"92 4024000000000000", "10.0"},
               {"92 400921fb54442eea", "3.14159265359"},
               {"92 bff0000000000000", "-1.0"},
               {"B0 B1 B2", "true\nfalse\nnull"},
               {"C820 8005`Hello` C020 C10020", "\"Hello\"\n\"Hello\"\n\"Hello\""},
               {"C421 8005`Hello[`C021`]`", R"(["Hello"])"}});
}

TEST(JsonB, ReadsTheDraftsDictionaryByItsHash) {
  const std::string head = "D0 00000100 2B 0609608648016503040201";
  const std::string of_nothing = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855";
  const std::string of_hello = "af0e8792f34eb89114a0e72e882c10b7575a1779778d23690812e81cced1893f";
  const std::vector known{*Dictionary::parse(mixed("C421 8005`Hello`")), *Dictionary::parse({})};
  const std::string hello = head + of_hello;
  expect_text({{hello + "`[`C10121`]`", R"(["Hello"])"},
               {hello + "C50121 8001`x[`C10121" + hello + "`[`C10121`]]`", R"(["x",["Hello"]])"},
               {head + of_nothing + "`[]`", "[]"}},
              {.from = json_c, .dictionaries = known});
  expect_refusals({{hello + "`[`C021`]`", "code 33 is not"}}, {json_c, json, known});
  expect_refusals({{hello + "`[]`", "digest " + of_hello}});
}

TEST(JsonB, ReadsEveryOtherTagMixedWithText) {
  expect_text({{"A801 A800 A90100 AA00010000 ABffffffffffffffff",
                "-1\n0\n-256\n-65536\n-18446744073709551615"},
               {"AD0009 010000000000000000  AD0000", "-18446744073709551616\n0"},
               {"A4" + repeated("ff", 16), "340282366920938463463374607431768211455"},
               {"AC" + repeated("00", 15) + "07", "-7"},
               {"850001 c3 8600000001 a9 870000000000000000 8200000001`a`", R"("éa")"},
               {"830000000000000001`a`", R"("a")"},
               {"8C01 fb 8D0001 ff 8E00000000 8F0000000000000001 00 8800", R"("-_8A")"},
               {"890001 00 8A00000000 8B0000000000000000", "\"AA\"\n\"\"\n\"\""},
               {"`{ `8001`a`A001`, \"b\" : `B0 8001`c:[1, `A002`3],\"d\":null}`",
                R"({"a":1,"b":true,"c":[1,2,3],"d":null})"},
               {"CC01 8001`a` CD0002 8801ff CE00000003`\"c\"` C600000001 8001`z` `{`C001 C002 "
                "C200000003 B2`}`",
                R"({"z":"_w","c":null})"},
               {"`{`C90100 8001`k`B0 CA00010000 8001`l` C10100`}`", R"({"k":true,"l":"k"})"}});
}

TEST(JsonB, PrintsEveryFloatFormatExactly) {
  expect_text({{"90 3c00  90 c100  90 8000", "1.0\n-2.5\n-0.0"},
               {"90 0001", "59604644775390625e-24"},
               {"91 3dcccccd", "0.100000001490116119384765625"},
               {"95 403f 8000000000000001", "18446744073709551618.0"},
               {"94 c000 4000000000000000000000000000", "-2.5"},
               {"96 3200000f  96 77f8967f  96 6cbfffff", "1.5\n9999999e90\n0.0"},
               {"97 b180000000000001", "-0.01"},
               {"98 3040000000000000 000000000000002a", "42.0"}});
  expect_refusals({{"90 7c00", "cannot hold inf"},
                   {"97 7c00000000000000", "cannot hold nan"},
                   {"B0 92 fff0000000000000", "offset 1: JSON text cannot hold -inf"}});
}

TEST(JsonB, WritesTheShortestTagsAndOnlyTheSeparatorsOfTheGrammar) {
  expect_octets(
      {{"`[255,256,-65536,4294967296,[],{},\"\",0.5]`",
        "`[`A0ff A10100 AA00010000 A30000000100000000`[],{},`8000 923fe0000000000000`]`"},
       {"`-18446744073709551616`", "AD0009 010000000000000000"},
       {"`{\"a\":1e400,\"\\ud800\":\"\\udc00\"}`", "`{`8001`a1e400,\"\\ud800\":\"\\udc00\"}`"},
       {"91 3fc00000", "92 3ff8000000000000"},
       {"96 32000001", "`0.1\n`"}},
      {json_d, json_b});
  expect_octets({{"`{\"a\":{\"a\":1}} {\"a\":2}`", "`{`C800 8001`a{`C000 A001`}}{`C000 A002`}`"}},
                {json, json_c});
  expect_octets({{"A50010" + repeated("ff", 16), "A4" + repeated("ff", 16)}}, {json_b, json_d});
  expect_octets(
      {{"`{\"é\":1,\"b\":2}`", "D0 00000000 2B" + to_hex(small_dictionary().identifier()) +
                                   "`{`C001 A001 C802 8001`b`A002`}`"}},
      {json, json_c, {}, &small_dictionary()});
}

TEST(JsonB, NothingIsRoundedOnTheWayToHessian) {
  expect_octets(
      {{"`[1,2147483648,-9223372036854775808]`", "57 91 4c0000000080000000 4c8000000000000000 5a"},
       {"`0.7 0.69999999999999996 -0`", "443fe6666666666666 443fe6666666666666 448000000000000000"},
       {"`5e-324 0e999`", "440000000000000001 5b"},
       {"95 3fff 8000000000000000  90 fc00  96 3200000f", "5c 44fff0000000000000 5f000005dc"}},
      {json_d, ValueFormat::hessian});
  Cases unfit;
  for (const char* source :
       {"`9223372036854775808`", "`-9223372036854775809`", "`1e400`", "`1e-400`", "`3e-324`",
        "`9007199254740993.0`", "`0.12345678901234567890`", "95 3fff 8000000000000001",
        "95 7ffe 8000000000000000", "95 0001 8000000000000000",
        "98 3040000000000000 0020000000000001"}) {
    unfit.emplace_back(source, "Hessian cannot hold");
  }
  expect_refusals(unfit, {json_d, ValueFormat::hessian});
}

TEST(JsonB, RefusesBadInputWithItsPlaceAndCause) {
  expect_refusals({{"`[`A001`,]`", "offset 4: expected a value, found ']'"},
                   {"`[,1]`", "expected a value"},
                   {"`[1 2]`", "expected ','"},
                   {"`[[][]]`", "expected ','"},
                   {"`{\"a\"1}`", "expected ':'"},
                   {"`{\"a\":1,}`", "expected a key"},
                   {"`{`A001", "expected a key"},
                   {"`[}`", "expected a value"},
                   {"`01`", "found '01'"},
                   {"`1.`", "found '1.'"},
                   {"`truefalse`", "found 'truefalse'"},
                   {"`\"\n\"`", "must be escaped"},
                   {"`\"\\x\"`", "an escape"},
                   {"`\"\\u12g4\"`", "four hex digits"},
                   {"8002 c080", "UTF-8"},
                   {"8003 eda080", "UTF-8"},
                   {"22 ff 22", "UTF-8"},
                   {"8400 8800", "another chunk"},
                   {"93", "x93 is not a tag"},
                   {"A6", "xa6 is not a tag"},
                   {"C3", "xc3 is not a tag"},
                   {"C005", "code 5 is not defined"},
                   {"C400 8000 B0", "after definitions"},
                   {"C400 B0", "a string or data"},
                   {"`{`C800 8800 B0`}`", "a key is data"},
                   {"8B ffffffffffffffff", "limit"},
                   {"8A 01000000", "ends inside"}});
  expect_refusals({{"`[\r\n1,\n`B0`]`", "3: xb0 is not allowed here (is the input json-b?)"}},
                  {json});
  expect_refusals({{"C000", "json-c?"}, {"C400", "json-c?"}, {"903c00", "json-d?"}}, {json_b});
}

TEST(JsonB, KeepsToItsLimits) {
  const std::string deepest = repeated("[", 1000) + repeated("]", 1000);
  expect_text({{"`" + deepest + "`", deepest}});
  expect_refusals(
      {{"`[" + deepest + "]`", "1000 levels"},
       {"C400 818000" + repeated("61", 0x8000) + "`[`" + repeated("C000", 1000), "256 times"}});
  const std::string too_long = "limit of 3 octets";
  expect_refusals({{"`1234`", too_long},
                   {"`\"ab\\ncd\"`", too_long},
                   {"8C02 0000 8802 0000", too_long},
                   {"C8008000 C8008000 C8018000", "offset 10: definitions take more"}},
                  {.from = json_d, .limits = {.value_size = 3, .table_size = 100}});
  std::string inclusions;
  for (std::uint8_t first = 0; first <= 64; ++first) {
    inclusions += "D0000000" + to_hex({&first, 1}) + "2B" + to_hex(small_dictionary().identifier());
  }
  expect_refusals({{inclusions, "64 dictionaries"}}, {json_c, json, {&small_dictionary(), 1}});
}

TEST(JsonB, TextAndDictionariesMayBeSavedAnyWay) {
  expect_text(
      {{"efbbbf`[1,\r\n2]\r\n`", "[1,2]"}, {"fffe 2200 e900 2200", R"("é")"}, {"0031", "1"}},
      {json});
  const auto dictionary = Dictionary::parse(mixed("efbbbf`[\r\n \"a\",\r\n \"é\"]`"));
  EXPECT_EQ(to_buffer(dictionary->octets()), mixed("C400 8001`a` C401 8002`é`"));
  for (const char* bad : {"`{}`", "`[1]`", "`[\"a\"`", "`[] []`", "C400 8000 B0"}) {
    EXPECT_FALSE(Dictionary::parse(mixed(bad))) << bad;
  }
}

TEST(JsonB, TextEscapesWhatWouldActOnATerminal) {
  expect_text({{"8009 1b 7f c29b e280ae 09`/`", R"("\u001b\u007f\u009b\u202e\t/")"}});
  Output out;
  Writer(out).string("\xff");
  EXPECT_FALSE(out.flush());
}

TEST(JsonB, AnErrorLeavesTheWholeValuesBeforeIt) {
  for (const char* source : {"`[1] [2,`", "`[1] [2,?]`", "`[1] [2,`907c00`]`"}) {
    const Buffer stream = mixed(source);
    Output out;
    EXPECT_FALSE(convert(stream, out, {json_d, json}));
    EXPECT_EQ(out.text(), "[1]\n");
  }
}

TEST(JsonB, SampleFilesComeBackFromEachEncoding) {
  const auto folder = sample_path("json");
  if (!folder) GTEST_SKIP() << "no samples";
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(*folder)) {
    if (entry.path().extension() != ".json") continue;
    SCOPED_TRACE(entry.path());
    ++count;
    const Buffer text = read_file(entry.path());
    const auto values = read_values(text, {Dialect::json});
    ASSERT_TRUE(values) << values.error().message();
    for (const ValueFormat format : {json_b, json_c, json_d}) {
      Output binary;
      ASSERT_TRUE(convert(text, binary, {json, format}));
      const std::string back = *to_json_text(binary.octets(), format);
      EXPECT_TRUE(*read_values(as_octets(back)) == *values) << back;
    }
  }
  EXPECT_EQ(count, 95);
}

TEST(JsonB, GeneratedValuesSurviveInAnyPieces) {
  for_all(400, [](Choices& choices) {
    const Dialect dialect = any_dialect(choices);
    const Array values{any_json_value(choices, dialect), any_json_value(choices, dialect)};
    const Buffer stream =
        to_stream(values, dialect, choices.one_in(2) ? &small_dictionary() : nullptr);
    const auto read =
        read_values(in_pieces(stream, choices.between(1, 40)), {dialect, {&small_dictionary(), 1}});
    ASSERT_TRUE(read) << read.error().message();
    EXPECT_TRUE(*read == values) << to_hex(stream);
  });
}

TEST(JsonB, EveryTruncationIsRefusedOrIsWholeValues) {
  for_all(100, [](Choices& choices) {
    const Dialect dialect = any_dialect(choices);
    // In arrays, since a part of a bare number in text is a number too.
    const Array values{{Array{any_json_value(choices, dialect)}},
                       {Array{any_json_value(choices, dialect)}}};
    const Buffer stream = to_stream(values, dialect, &small_dictionary());
    for (std::size_t size = 0; size < std::min<std::size_t>(stream.size(), 1500); ++size) {
      const auto read = read_values(Bytes(stream).first(size), {dialect, {&small_dictionary(), 1}});
      if (read) {
        ASSERT_TRUE(std::equal(read->begin(), read->end(), values.begin())) << size;
        const Buffer whole = to_stream(*read, dialect, &small_dictionary());
        ASSERT_EQ(trim(as_text(whole)), trim(as_text(stream).substr(0, size)));
      } else {
        ASSERT_NE(read.error().cause.find("ends inside"), std::string::npos) << read.error().cause;
      }
    }
  });
}

}  // namespace
}  // namespace bloat::jsonb
