// A whole Hessian stream in memory. The document owns every list, map and object, and values only
// hold their indexes, so shared and circular structures leak nothing.
#pragma once

#include <variant>

#include "bloat/hessian/reader.hpp"
#include "bloat/stream/output.hpp"

namespace bloat::hessian {

struct Date {
  std::int64_t milliseconds = 0;  ///< Since 1970 in UTC.

  bool operator==(const Date&) const = default;
};

/// An index into Document::containers.
enum class ContainerId : std::size_t {};

using Value = std::variant<std::nullptr_t, bool, std::int32_t, std::int64_t, double, Date,
                           std::string, Buffer, ContainerId>;

struct Container {
  Kind kind = Kind::list;                ///< list, map or object.
  std::vector<Value> items = {};         ///< In a map, keys and values in turn.
  std::optional<std::string> type = {};  ///< Of a list or a map.
  std::size_t class_index = 0;           ///< Of an object: into Document::classes.

  bool operator==(const Container&) const = default;
};

struct Document {
  std::vector<Value> values;  ///< At the top level.
  std::vector<Container> containers;
  std::vector<Class> classes;

  ContainerId add(Container container);
  Container& operator[](ContainerId id) { return containers.at(static_cast<std::size_t>(id)); }
  const Container& operator[](ContainerId id) const {
    return containers.at(static_cast<std::size_t>(id));
  }
  bool operator==(const Document&) const = default;
};

/// Containers and classes are numbered in the order in which values first use them.
Result<Document> read_document(Input input, const Limits& limits = {});

/// A container that is used a second time becomes a reference. Flushes `out`.
Result<void> write_document(const Document& document, Output& out);

}  // namespace bloat::hessian
