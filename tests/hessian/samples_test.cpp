// Streams that other implementations wrote.
#include <gtest/gtest.h>

#include <bit>
#include <cmath>

#include "bloat/base/text.hpp"
#include "bloat/convert/convert.hpp"
#include "documents.hpp"
#include "support/files.hpp"

namespace bloat::hessian {
namespace {

using namespace test;

/// The value of a sample whose name or description gives it by a rule.
std::optional<Value> described_value(const std::string& name, const std::string& description) {
  const std::string kind = name.substr(0, name.find('_'));
  const std::string rest = name.substr(name.find('_') + 1);
  if (kind == "int") return std::stoi(rest);
  if (kind == "long") return std::int64_t{std::stoll(rest)};
  if (kind == "date") return Date{std::stoll(rest)};
  if (kind == "double") {
    const std::string bits = description.substr(description.find("bits ") + 5);
    return std::bit_cast<double>(std::stoull(bits, nullptr, 16));
  }
  if (name.starts_with("string_a")) return repeated("a", std::stoi(rest.substr(1)));
  if (name == "string_pair_at_chunk_edge") return repeated("a", 32767) + "\U0001f600";
  if (kind != "binary") return std::nullopt;
  Buffer octets(rest == "stream" ? 3 : std::stoi(rest));
  for (std::size_t i = 0; i < octets.size(); ++i) octets[i] = i % 256;
  return octets;
}

/// The other samples, as JSON text with single quotes and spaces between values.
std::map<std::string, std::string> described_texts() {
  const auto ints = [](const std::string& items) {
    return "{'$type':'[int','$items':[" + items + "]}";
  };
  const auto colour = [](const std::string& name) {
    return "{'$class':'example.Color','name':'" + name + "'} ";
  };
  const std::string tree = "{'$type':'java.util.TreeMap'";
  std::string classes;
  for (int i = 0; i < 18; ++i) {
    classes += ",{'$class':'C" + std::to_string(i) + "','v':" + std::to_string(i) + "}";
  }
  return {{"null", "null"},
          {"true", "true"},
          {"false", "false"},
          {"string_nul", "'\\u0000'"},
          {"string_utf8_edges", "'\\u007f\\u0080\u07ff\u0800\uffff'"},
          {"string_emoji", "'\U0001f600'"},
          {"string_lone_surrogate", "'\\ud800'"},
          {"list_untyped_0", "[]"},
          {"list_typed_0", ints("")},
          {"list_untyped_7", "[0,1,2,3,4,5,6]"},
          {"list_typed_7", ints("0,1,2,3,4,5,6")},
          {"list_untyped_8", "[0,1,2,3,4,5,6,7]"},
          {"list_typed_8", ints("0,1,2,3,4,5,6,7")},
          {"list_variable_untyped", "[0,1]"},
          {"list_variable_typed", ints("0,1")},
          {"type_ref_list", ints("0,1") + " " + ints("2,3,4")},
          {"type_ref_shared_table",
           "[" + tree + "}," + ints("1") + "," + ints("2") + "," + tree + "}]"},
          {"map_empty", "{}"},
          {"map_int_keys", "{'$entries':[[16,'fie'],[256,'foe'],[1,'fee']]}"},
          {"map_typed", tree + ",'a':1}"},
          {"object_cars",
           "{'$class':'example.Car','color':'red','model':'corvette'} "
           "{'$class':'example.Car','color':'green','model':'civic'}"},
          {"object_enum", colour("RED") + colour("GREEN") + colour("BLUE") + "{'$ref':1}"},
          {"object_circular", "{'$class':'example.Node','head':1,'tail':{'$ref':0}}"},
          {"object_18_classes", "[" + classes.substr(1) + "]"},
          {"object_float_handle", "{'$class':'com.caucho.hessian.io.FloatHandle','_value':1.5}"},
          {"ref_self_list", "[{'$ref':0}]"},
          {"ref_shared_map", "['x',{},{'$ref':1}]"},
          {"ref_two_octet", "[" + repeated("[],", 48) + "{'$ref':48}]"}};
}

std::string in_single_quotes(Bytes stream) {
  std::string text(trim(*to_json_text(stream, ValueFormat::hessian)));
  std::ranges::replace(text, '"', '\'');
  std::ranges::replace(text, '\n', ' ');
  return text;
}

/// Our copy has the same values and is no longer; unless there are chunks, it is the same octets.
void check_copy(const Buffer& stream, bool same_octets) {
  Output copy;
  ASSERT_TRUE(convert(stream, copy, {ValueFormat::hessian, ValueFormat::hessian}));
  EXPECT_EQ(to_hessian(*read_document(copy.octets())), to_hessian(*read_document(stream)));
  EXPECT_LE(copy.octets().size(), stream.size());
  if (same_octets && stream[0] != 'A' && stream[0] != 'R') {
    EXPECT_EQ(to_buffer(copy.octets()), stream);
  }
}

TEST(HessianSamples, JavaStreamsHaveTheValuesDescribed) {
  const auto path = sample_path("hessian/java-4.0.38.tsv");
  if (!path) GTEST_SKIP() << "no samples";
  const auto texts = described_texts();
  const auto rows = read_table(*path);
  ASSERT_EQ(rows.size(), 115);
  for (const auto& row : rows) {
    SCOPED_TRACE(row[0]);
    const Buffer stream = hex(row[1]);
    const auto document = read_document(stream);
    ASSERT_TRUE(document) << document.error().message();
    if (row[0] == "double_NaN") {
      EXPECT_TRUE(std::isnan(std::get<double>(document->values.at(0))));
    } else if (const auto value = described_value(row[0], row[2])) {
      EXPECT_EQ(document->values, std::vector{*value});
    } else {
      EXPECT_EQ(in_single_quotes(stream), texts.at(row[0]));
    }
    check_copy(stream, true);
  }
}

/// Where a file's name gives its value or its length.
void check_against_name(const std::string& folder, const std::string& name, const Value& value) {
  if (folder == "number") {
    EXPECT_EQ(value, Value(std::stoi(name)));
  } else if (folder == "long") {
    EXPECT_EQ(value, Value(std::int64_t{std::stoll(name)}));
  } else if (folder == "double") {
    EXPECT_EQ(value, Value(std::stod(name)));
  } else if (folder == "date" && name != "now") {
    EXPECT_EQ(value, Value(Date{std::stoll(name)}));
  } else if (folder == "bytes") {
    EXPECT_EQ(value, Value(Buffer(std::stoi(name), 'A')));
  } else if (name.starts_with("large_string_") || name.starts_with("utf8_")) {
    const auto begins_character = [](char c) { return (c & 0xc0) != 0x80; };
    EXPECT_EQ(std::ranges::count_if(std::get<std::string>(value), begins_character),
              std::stoi(name.substr(name.rfind('_') + 1)));
  }
}

TEST(HessianSamples, JavaScriptFixturesRead) {
  const auto folder = sample_path("hessian/hessian.js");
  if (!folder) GTEST_SKIP() << "no samples";
  int count = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(*folder)) {
    const std::filesystem::path& path = entry.path();
    if (path.extension() != ".bin") continue;
    SCOPED_TRACE(path);
    ++count;
    const Buffer stream = read_file(path);
    const auto document = read_document(in_pieces(stream, 1000));
    ASSERT_TRUE(document) << document.error().message();
    check_against_name(path.parent_path().filename(), path.stem(), document->values.at(0));
    check_copy(stream, false);
  }
  EXPECT_EQ(count, 122);
}

}  // namespace
}  // namespace bloat::hessian
