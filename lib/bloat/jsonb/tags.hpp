// The tags of JSON-B, JSON-C and JSON-D. Most come in a family whose low two bits say whether the
// number after the tag has 1, 2, 4 or 8 octets.
#pragma once

#include "bloat/jsonb/token.hpp"
#include "bloat/stream/output.hpp"

namespace bloat::jsonb::tag {

// Families.
inline constexpr std::uint8_t string = 0x80;
inline constexpr std::uint8_t string_chunk = 0x84;
inline constexpr std::uint8_t data = 0x88;
inline constexpr std::uint8_t data_chunk = 0x8c;
inline constexpr std::uint8_t positive = 0xa0;
inline constexpr std::uint8_t negative = 0xa8;
inline constexpr std::uint8_t code = 0xc0;
inline constexpr std::uint8_t definition = 0xc4;
inline constexpr std::uint8_t defined_code = 0xc8;
inline constexpr std::uint8_t dictionary_definition = 0xcc;

// Single tags. Those of integers have the sign bit added if they are negative.
inline constexpr std::uint8_t binary64 = 0x92;
inline constexpr std::uint8_t int128 = 0xa4;
inline constexpr std::uint8_t bignum = 0xa5;
inline constexpr std::uint8_t sign_bit = 0x08;
inline constexpr std::uint8_t true_value = 0xb0;
inline constexpr std::uint8_t false_value = 0xb1;
inline constexpr std::uint8_t null_value = 0xb2;
inline constexpr std::uint8_t dictionary_hash = 0xd0;

inline constexpr std::size_t max_bignum_size = 65'535;
inline constexpr std::size_t max_bignum_digits = 157'825;

constexpr std::uint8_t family(std::uint8_t tag) { return tag & 0xfc; }
constexpr std::size_t number_size(std::uint8_t tag) { return std::size_t{1} << (tag & 3); }
constexpr bool is_string(std::uint8_t tag) { return (tag & 0xf8) == string; }
constexpr bool is_data(std::uint8_t tag) { return (tag & 0xf8) == data; }
constexpr bool is_last_chunk(std::uint8_t tag) { return (tag & 4) == 0; }

/// Codes have at most four octets.
constexpr bool is_code_in(std::uint8_t code_family, std::uint8_t tag) {
  return family(tag) == code_family && number_size(tag) <= 4;
}

constexpr bool is_definition(std::uint8_t tag) {
  return is_code_in(definition, tag) || is_code_in(dictionary_definition, tag);
}

/// A float's size in octets, or 0 for a tag that is no float format.
constexpr std::size_t float_size(FloatFormat format) {
  switch (format) {
    case FloatFormat::binary16: return 2;
    case FloatFormat::binary32:
    case FloatFormat::decimal32: return 4;
    case FloatFormat::decimal64: return 8;
    case FloatFormat::intel80: return 10;
    case FloatFormat::binary128:
    case FloatFormat::decimal128: return 16;
  }
  return 0;
}

/// Writes the shortest member of a family that holds `number`.
inline void put(Output& out, std::uint8_t tag_family, std::uint64_t number) {
  if (number <= UINT8_MAX) return out.put<1>(tag_family, number);
  if (number <= UINT16_MAX) return out.put<2>(tag_family + 1, number);
  if (number <= UINT32_MAX) return out.put<4>(tag_family + 2, number);
  out.put<8>(tag_family + 3, number);
}

}  // namespace bloat::jsonb::tag
