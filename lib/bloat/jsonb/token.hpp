#pragma once

#include <optional>
#include <string_view>

#include "bloat/base/bytes.hpp"

namespace bloat::jsonb {

/// Each dialect is a superset of those before it.
enum class Dialect : std::uint8_t {
  json,    ///< Text only.
  json_b,  ///< Binary strings, data, integers and doubles.
  json_c,  ///< Codes that stand for strings.
  json_d,  ///< More kinds of numbers.
};

/// JSON-D's floats, by their tags. Decimal ones are taken to be in the BID encoding.
enum class FloatFormat : std::uint8_t {
  binary16 = 0x90,
  binary32 = 0x91,
  binary128 = 0x94,
  intel80 = 0x95,
  decimal32 = 0x96,
  decimal64 = 0x97,
  decimal128 = 0x98,
};

/// Each kind says which members of Token it sets.
enum class Kind : std::uint8_t {
  null,
  boolean,      ///< magnitude: 0 or 1.
  integer,      ///< negative, magnitude.
  big_integer,  ///< negative; octets: a magnitude of more than 64 bits, big-endian.
  real,         ///< real; text: its spelling if it came as text, else empty.
  other_float,  ///< format; octets: big-endian.
  number,       ///< text: a JSON number that neither an integer nor a real would give back.
  string,       ///< text: UTF-8, with a lone surrogate (from an escape) in its three-octet form.
  data,         ///< octets.
  array,        ///< Values follow, then close.
  object,       ///< A key and a value follow for each member, then close.
  key,          ///< text, as for string.
  close,        ///< Ends the innermost array or object.
  end,          ///< The input ended after a whole value.
  error,        ///< See Reader::error(). Nothing else follows.
};

struct Token {
  Kind kind = Kind::end;
  bool negative = false;  ///< Never set for zero.
  FloatFormat format = FloatFormat::binary32;
  std::uint64_t magnitude = 0;
  double real = 0;
  std::string_view text = {};
  Bytes octets = {};

  /// The value, if the token is an integer that fits.
  [[nodiscard]] std::optional<std::int64_t> to_int64() const {
    if (kind != Kind::integer || magnitude - negative > INT64_MAX) return std::nullopt;
    return static_cast<std::int64_t>(negative ? 0 - magnitude : magnitude);
  }
};

}  // namespace bloat::jsonb
