// The few Hessian values that dense and repair frames are made of, written and read in place.
// hessian::Reader and Writer keep the state of a whole stream, which these frames do not need.
#pragma once

#include "bloat/base/cursor.hpp"
#include "bloat/hessian/bytecodes.hpp"

namespace bloat::dense {

namespace code {
inline constexpr std::uint8_t open_list = 'W', end = 'Z', yes = 'T', four_octet_long = 'Y';
/// A list of up to seven values, and a binary of up to fifteen octets.
constexpr std::uint8_t list_of(std::size_t count) { return 0x78 + count; }
constexpr std::uint8_t binary_of(std::size_t size) { return 0x20 + size; }
}  // namespace code

/// The octets of the shortest int for `number`, which is below 2^31.
constexpr std::size_t int_size(std::size_t number) {
  if (number <= 47) return 1;
  if (number <= 2047) return 2;
  return number <= 262'143 ? 3 : 5;
}

inline void write_int(WriteCursor& out, std::size_t number) {
  switch (int_size(number)) {
    case 1: return out.write<std::uint8_t>(0x90 + number);
    case 2: return out.write<std::uint16_t>(0xc800 + number);
    case 3: out.write<std::uint8_t>(0xd4 + (number >> 16)); return out.write<std::uint16_t>(number);
    default: out.write<std::uint8_t>('I'); return out.write<std::uint32_t>(number);
  }
}

inline constexpr std::size_t long_binary_head_size = 3;

/// The octets of the shortest head for a binary of `size` octets.
constexpr std::size_t binary_head_size(std::size_t size) {
  if (size <= 15) return 1;
  return size <= 1023 ? 2 : long_binary_head_size;
}

/// The head that takes any size up to hessian::max_chunk.
inline void write_long_binary_head(WriteCursor& out, std::size_t size) {
  out.write<std::uint8_t>('B');
  out.write<std::uint16_t>(size);
}

inline void write_binary(WriteCursor& out, Bytes octets) {
  switch (binary_head_size(octets.size())) {
    case 1: out.write<std::uint8_t>(code::binary_of(octets.size())); break;
    case 2: out.write<std::uint16_t>(0x3400 + octets.size()); break;
    default: write_long_binary_head(out, octets.size());
  }
  out.append(octets);
}

/// Reads values of the types that the caller expects. After any other type, or a number out of
/// range, it stays failed.
class ValueReader {
 public:
  explicit ValueReader(Bytes input) : in_(input) {}

  [[nodiscard]] bool next_is(hessian::Op op) const {
    return ok() && !rest().empty() && hessian::bytecodes[rest()[0]].op == op;
  }

  /// Takes the next octet if it is `code`.
  bool skip(std::uint8_t code) {
    if (!ok() || rest().empty() || rest()[0] != code) return false;
    in_.take(1);
    return true;
  }

  /// The number in the head of the next value.
  std::int64_t head(hessian::Op op) {
    const hessian::Bytecode& bytecode = hessian::bytecodes[in_.read<std::uint8_t>()];
    if (bytecode.op != op) return fail();
    std::uint64_t number = 0;
    for (const std::uint8_t octet : in_.take(bytecode.size)) number = number << 8 | octet;
    if (bytecode.size == 4) return static_cast<std::int32_t>(number);
    return static_cast<std::int64_t>(number) + bytecode.base;
  }

  std::uint32_t integer(std::uint32_t min, std::uint32_t max) {
    const std::int64_t number = head(hessian::Op::int32);
    return number >= min && number <= max ? number : fail();
  }

  Bytes binary() { return in_.take(head(hessian::Op::binary)); }

  [[nodiscard]] Bytes rest() const { return in_.rest(); }
  [[nodiscard]] bool ok() const { return in_.ok() && !malformed_; }
  /// Whether the first failure was that the input ended.
  [[nodiscard]] bool truncated() const { return !in_.ok() && !malformed_; }

 private:
  int fail() {
    malformed_ = malformed_ || in_.ok();
    return 0;
  }

  ReadCursor in_;
  bool malformed_ = false;
};

}  // namespace bloat::dense
