// The bytecode map of Hessian 2.0. Every item begins with a head: a code, and up to eight octets
// that make a number with it, which is a value, a length or an index.
#pragma once

#include <array>
#include <cstdint>

namespace bloat::hessian {

enum class Op : std::uint8_t {
  reserved,
  null,
  boolean,
  int32,
  int64,
  whole_double,
  thousandths,
  double_bits,
  milliseconds,
  minutes,
  string,
  string_chunk,
  binary,
  binary_chunk,
  list,          ///< The number is its length.
  counted_list,  ///< Its length follows as an int.
  open_list,     ///< Ends with a terminator.
  map,
  terminator,
  definition,
  object,          ///< The number is its class.
  indexed_object,  ///< Its class follows as an int.
  reference,
};

struct Bytecode {
  Op op = Op::reserved;
  std::uint8_t size = 0;   ///< Octets that follow the code.
  bool is_signed = false;  ///< Those octets are in two's complement.
  bool typed = false;      ///< A type follows the head.
  std::int32_t base = 0;   ///< Added to the number in those octets.
};

struct Head {
  Op op = Op::reserved;
  std::uint8_t code = 0;
  std::int64_t number = 0;
};

inline constexpr std::array<Bytecode, 256> bytecodes = [] {
  std::array<Bytecode, 256> map{};
  // In a compact form, the code's distance from `zero` is the top of the number.
  const auto compact = [&map](int first, int last, int zero, Op op, std::uint8_t size) {
    for (int code = first; code <= last; ++code) {
      map[code] = {.op = op, .size = size, .base = (code - zero) * (1 << 8 * size)};
    }
  };
  compact(0x00, 0x1f, 0x00, Op::string, 0);
  compact(0x20, 0x2f, 0x20, Op::binary, 0);
  compact(0x30, 0x33, 0x30, Op::string, 1);
  compact(0x34, 0x37, 0x34, Op::binary, 1);
  compact(0x38, 0x3f, 0x3c, Op::int64, 2);
  compact(0x5b, 0x5c, 0x5b, Op::whole_double, 0);
  compact(0x60, 0x6f, 0x60, Op::object, 0);
  compact(0x70, 0x77, 0x70, Op::list, 0);
  compact(0x78, 0x7f, 0x78, Op::list, 0);
  compact(0x80, 0xbf, 0x90, Op::int32, 0);
  compact(0xc0, 0xcf, 0xc8, Op::int32, 1);
  compact(0xd0, 0xd7, 0xd4, Op::int32, 2);
  compact(0xd8, 0xef, 0xe0, Op::int64, 0);
  compact(0xf0, 0xff, 0xf8, Op::int64, 1);
  for (int code = 0x70; code <= 0x77; ++code) map[code].typed = true;

  map['A'] = {Op::binary_chunk, 2};
  map['B'] = {Op::binary, 2};
  map['C'] = {Op::definition};
  map['D'] = {Op::double_bits, 8, true};
  map['F'] = {Op::boolean};
  map['H'] = {Op::map};
  map['I'] = {Op::int32, 4, true};
  map['J'] = {Op::milliseconds, 8, true};
  map['K'] = {Op::minutes, 4, true};
  map['L'] = {Op::int64, 8, true};
  map['M'] = {.op = Op::map, .typed = true};
  map['N'] = {Op::null};
  map['O'] = {Op::indexed_object};
  map['Q'] = {Op::reference};
  map['R'] = {Op::string_chunk, 2};
  map['S'] = {Op::string, 2};
  map['T'] = {.op = Op::boolean, .base = 1};
  map['U'] = {.op = Op::open_list, .typed = true};
  map['V'] = {.op = Op::counted_list, .typed = true};
  map['W'] = {Op::open_list};
  map['X'] = {Op::counted_list};
  map['Y'] = {Op::int64, 4, true};
  map['Z'] = {Op::terminator};
  map[0x5d] = {Op::whole_double, 1, true};
  map[0x5e] = {Op::whole_double, 2, true};
  map[0x5f] = {Op::thousandths, 4, true};
  return map;
}();

inline constexpr std::size_t max_chunk = 65'535;
inline constexpr std::int64_t milliseconds_per_minute = 60'000;

/// Java multiplies; dividing by 1000 would give other bits.
constexpr double from_thousandths(std::int64_t count) { return 0.001 * static_cast<double>(count); }

}  // namespace bloat::hessian
