#pragma once

#include <cstdint>
#include <string_view>

namespace bloat::trace {

/// What markup calls an item of a list.
inline constexpr std::string_view item_name = "item";

/// Takes a tree of named values. The items of a list have the empty name.
class FieldSink {
 public:
  virtual ~FieldSink() = default;

  virtual void open(std::string_view name) = 0;
  virtual void open_list(std::string_view name) = 0;
  virtual void close() = 0;

  virtual void number_field(std::string_view name, std::int64_t value) = 0;
  /// `value` is printable ASCII.
  virtual void text_field(std::string_view name, std::string_view value) = 0;
};

}  // namespace bloat::trace
