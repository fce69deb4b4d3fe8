// Translators take a reader's tokens one at a time and write them in another format. A value that
// the target format cannot hold fails the Output.
#pragma once

#include <vector>

#include "bloat/convert/json_message.hpp"
#include "bloat/hessian/message_reader.hpp"
#include "bloat/hessian/message_writer.hpp"
#include "bloat/jsonb/writer.hpp"

namespace bloat {

/// Keeps every value, type and reference. Hessian 1 becomes Hessian 2.0.
class HessianToHessian {
 public:
  HessianToHessian(Output& out, const Limits& limits)
      : out_(out), values_(out), message_(out, limits) {}
  void write(const hessian::Event& event);

 private:
  void write(const hessian::Token& token, hessian::Writer& writer);
  hessian::ClassId class_of(const hessian::Token& object, hessian::Writer& writer);

  Output& out_;
  hessian::Writer values_;  // For values outside messages.
  hessian::MessageWriter message_;
  std::vector<std::optional<hessian::ClassId>> classes_;  // By their index in the input.
};

/// Arrays become untyped lists and objects untyped maps, but a top-level object whose first key is
/// `message_marker` becomes a call, a reply or a fault.
class JsonToHessian {
 public:
  JsonToHessian(Output& out, const Limits& limits) : out_(out), limits_(limits), writer_(out) {}
  void write(const jsonb::Token& token);

 private:
  void write_value(const jsonb::Token& token);

  Output& out_;
  Limits limits_;
  hessian::Writer writer_;
  std::size_t depth_ = 0;
  bool awaits_first_key_ = false;  // A top-level object has opened, and is not yet written.
  std::optional<JsonMessage> message_;
};

/// Writes a token that is neither an array, an object nor their end.
void write_json_scalar(const jsonb::Token& token, hessian::Writer& writer, Output& out);

/// Classes, types, dates and references become members whose keys begin with '$'.
class HessianToJson {
 public:
  explicit HessianToJson(jsonb::Writer& writer) : writer_(writer) {}
  void write(const hessian::Event& event);

 private:
  enum class Shape : std::uint8_t {
    array,
    typed_array,  // {"$type": ..., "$items": [...]}
    members,      // A map, while its keys have been strings.
    entries,      // The rest of a map: "$entries": [[key, value], ...]
    fields,
  };
  struct Level {
    Shape shape = Shape::array;
    const hessian::Class* definition = nullptr;
    std::size_t count = 0;  // Values that are complete.
  };

  void write(const hessian::Token& token);
  bool write_key_for(const hessian::Token& token);
  void write_scalar(const hessian::Token& token);
  void open(const hessian::Token& token);
  void close();
  void count_value();

  jsonb::Writer& writer_;
  std::vector<Level> open_;
};

}  // namespace bloat
