// Each of these writes what one token of a reader stands for. A value that the target cannot hold
// fails the Output.
#pragma once

#include <vector>

#include "bloat/hessian/writer.hpp"
#include "bloat/jsonb/writer.hpp"

namespace bloat {

/// Keeps every value, type and reference.
class HessianToHessian {
 public:
  explicit HessianToHessian(Output& out) : writer_(out) {}
  void write(const hessian::Token& token);

 private:
  hessian::ClassId class_of(const hessian::Token& object);

  hessian::Writer writer_;
  std::vector<std::optional<hessian::ClassId>> classes_;  // By their index in the input.
};

/// Arrays become untyped lists and objects untyped maps.
class JsonToHessian {
 public:
  explicit JsonToHessian(Output& out) : out_(out), writer_(out) {}
  void write(const jsonb::Token& token);

 private:
  void write_integer(const jsonb::Token& token);
  void write_float(const jsonb::Token& token);

  Output& out_;
  hessian::Writer writer_;
};

/// What JSON lacks is told in members whose keys begin with '$'.
class HessianToJson {
 public:
  explicit HessianToJson(jsonb::Writer& writer) : writer_(writer) {}
  void write(const hessian::Token& token);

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

  bool write_key_for(const hessian::Token& token);
  void write_scalar(const hessian::Token& token);
  void open(const hessian::Token& token);
  void close();
  void count_value();

  jsonb::Writer& writer_;
  std::vector<Level> open_;
};

}  // namespace bloat
