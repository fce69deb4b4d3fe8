// Whole values in memory.
#pragma once

#include <variant>

#include "bloat/jsonb/reader.hpp"
#include "bloat/jsonb/writer.hpp"

namespace bloat::jsonb {

/// An integer that std::int64_t cannot hold.
struct BigInteger {
  bool negative = false;
  Buffer magnitude;  ///< Big-endian, without leading zeros.

  bool operator==(const BigInteger&) const = default;
};

struct OtherFloat {
  FloatFormat format = FloatFormat::binary32;
  Buffer octets;

  bool operator==(const OtherFloat&) const = default;
};

/// A number that is kept as text, since no other type of Value holds it exactly.
struct Number {
  std::string text;

  bool operator==(const Number&) const = default;
};

struct Value;
struct Member;
using Array = std::vector<Value>;
/// An object's members, in the order of the stream. Repeated keys are kept.
using Object = std::vector<Member>;

struct Value {
  std::variant<std::nullptr_t, bool, std::int64_t, BigInteger, double, OtherFloat, Number,
               std::string, Buffer, Array, Object>
      held;

  /// Null unless the value is a T.
  template <class T>
  [[nodiscard]] const T* get() const {
    return std::get_if<T>(&held);
  }
  /// The last member with this key, if the value is an object that has one.
  [[nodiscard]] const Value* find(std::string_view key) const;
  bool operator==(const Value& other) const;
};

struct Member {
  std::string key;
  Value value;

  bool operator==(const Member&) const = default;
};

/// The next value, or nothing at the end of the stream or of the array that the reader is in.
Result<std::optional<Value>> read_value(Reader& reader);
/// All values of a stream.
Result<Array> read_values(Input input, const ReadOptions& options = {});

void write_value(const Value& value, Writer& writer);

}  // namespace bloat::jsonb
