// The base of the views that show a message as far as it goes: each field is checked by itself.
#pragma once

#include <optional>

#include "bloat/base/cursor.hpp"
#include "bloat/base/ip_address.hpp"

namespace bloat {

/// A field of a message that may end before it. An absent field reads as zero.
template <class T>
struct Field {
  T value{};
  bool is_present = false;

  operator T() const { return value; }
  /// `count` bits, of which the lowest is `shift` places up.
  [[nodiscard]] Field bits(unsigned shift, unsigned count) const {
    return {static_cast<T>(value >> shift & ((std::uint64_t{1} << count) - 1)), is_present};
  }
  [[nodiscard]] bool has(unsigned mask) const { return (value & mask) != 0; }
};

using Field8 = Field<std::uint8_t>;
using Field16 = Field<std::uint16_t>;
using Field32 = Field<std::uint32_t>;
using Field64 = Field<std::uint64_t>;

struct OctetView {
  Bytes octets;

  [[nodiscard]] std::size_t size() const { return octets.size(); }
  [[nodiscard]] Field8 u8(std::size_t at) const { return number<std::uint8_t>(at); }
  [[nodiscard]] Field16 u16(std::size_t at) const { return number<std::uint16_t>(at); }
  [[nodiscard]] Field32 u32(std::size_t at) const { return number<std::uint32_t>(at); }
  [[nodiscard]] Field64 u64(std::size_t at) const { return number<std::uint64_t>(at); }
  /// A number of up to four octets.
  [[nodiscard]] Field32 unsigned_of(std::size_t at, std::size_t count) const {
    const Field<Bytes> field = exactly(at, count);
    std::uint32_t value = 0;
    for (const std::uint8_t octet : field.value) value = value << 8 | octet;
    return {value, field.is_present};
  }
  /// An address of 4 or 16 octets.
  [[nodiscard]] Field<IpAddress> address(std::size_t at, std::size_t count) const {
    if (at + count > size()) return {};
    return {IpAddress(octets.subspan(at, count)), true};
  }
  [[nodiscard]] Field<IpAddress> ipv4(std::size_t at) const { return address(at, 4); }
  [[nodiscard]] Field<IpAddress> ipv6(std::size_t at) const { return address(at, 16); }
  [[nodiscard]] Field<MacAddress> mac(std::size_t at) const {
    if (at + sizeof(MacAddress) > size()) return {};
    return {{load_array<6>(octets, at)}, true};
  }
  [[nodiscard]] Field<Bytes> exactly(std::size_t at, std::size_t count) const {
    if (at + count > size()) return {};
    return {octets.subspan(at, count), true};
  }
  /// As many as there are of the `count` octets at `at`.
  [[nodiscard]] OctetView part(std::size_t at, std::size_t count = SIZE_MAX) const {
    const Bytes rest = octets.subspan(std::min(at, size()));
    return {rest.first(std::min(count, rest.size()))};
  }

 private:
  template <class T>
  [[nodiscard]] Field<T> number(std::size_t at) const {
    if (at + sizeof(T) > size()) return {};
    return {load<T>(octets, at), true};
  }
};

}  // namespace bloat
