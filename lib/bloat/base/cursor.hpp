// Bounds-checked reading and writing of binary fields. A cursor that runs out stays failed, so a
// whole header can be read or written first and checked once.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstring>

#include "bloat/base/bytes.hpp"

namespace bloat {

/// Converts between this machine's byte order and `order`, in either direction.
template <std::unsigned_integral T>
constexpr T in_order(T value, std::endian order) {
  if (order == std::endian::native) return value;
  if constexpr (sizeof(T) == 2) return __builtin_bswap16(value);
  if constexpr (sizeof(T) == 4) return __builtin_bswap32(value);
  if constexpr (sizeof(T) == 8) return __builtin_bswap64(value);
  return value;
}

/// The number at `offset`, which the caller knows to be inside `octets`.
template <std::unsigned_integral T>
T load(Bytes octets, std::size_t offset, std::endian order = std::endian::big) {
  T value;
  std::memcpy(&value, octets.subspan(offset, sizeof value).data(), sizeof value);
  return in_order(value, order);
}

/// The `N` octets at `offset`, which the caller knows to be inside `octets`.
template <std::size_t N>
std::array<std::uint8_t, N> load_array(Bytes octets, std::size_t offset) {
  std::array<std::uint8_t, N> array;
  std::memcpy(array.data(), octets.subspan(offset, N).data(), N);
  return array;
}

/// Puts a number at `offset`, which the caller knows to be inside `octets`.
template <std::unsigned_integral T>
void store(MutableBytes octets, std::size_t offset, std::type_identity_t<T> value,
           std::endian order = std::endian::big) {
  value = in_order(value, order);
  std::memcpy(octets.subspan(offset, sizeof value).data(), &value, sizeof value);
}

class ReadCursor {
 public:
  explicit ReadCursor(Bytes input, std::endian order = std::endian::big)
      : rest_(input), order_(order) {}

  /// The next `count` octets, or none if there are fewer.
  Bytes take(std::size_t count) {
    if (count > rest_.size()) {
      ok_ = false;
      return rest_ = {};
    }
    const Bytes taken = rest_.first(count);
    rest_ = rest_.subspan(count);
    return taken;
  }

  /// The next number, or 0 past the end.
  template <std::unsigned_integral T>
  T read() {
    const Bytes field = take(sizeof(T));
    return field.empty() ? T{0} : load<T>(field, 0, order_);
  }

  template <std::size_t N>
  std::array<std::uint8_t, N> read_array() {
    std::array<std::uint8_t, N> octets{};
    if (const Bytes field = take(N); !field.empty()) std::memcpy(octets.data(), field.data(), N);
    return octets;
  }

  [[nodiscard]] Bytes rest() const { return rest_; }
  [[nodiscard]] bool ok() const { return ok_; }

 private:
  Bytes rest_;
  std::endian order_;
  bool ok_ = true;
};

class WriteCursor {
 public:
  explicit WriteCursor(MutableBytes output, std::endian order = std::endian::big)
      : output_(output), order_(order) {}

  /// Claims the next `count` octets, or none if there are fewer.
  MutableBytes take(std::size_t count) {
    if (!ok_ || count > output_.size() - size_) {
      ok_ = false;
      return {};
    }
    size_ += count;
    return output_.subspan(size_ - count, count);
  }

  template <std::unsigned_integral T>
  void write(std::type_identity_t<T> value) {
    if (const MutableBytes field = take(sizeof(T)); !field.empty()) {
      store<T>(field, 0, value, order_);
    }
  }

  void append(Bytes octets) {
    if (const MutableBytes field = take(octets.size()); !field.empty()) {
      std::memcpy(field.data(), octets.data(), octets.size());
    }
  }

  [[nodiscard]] MutableBytes written() const { return output_.first(size_); }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool ok() const { return ok_; }

 private:
  MutableBytes output_;
  std::size_t size_ = 0;
  std::endian order_;
  bool ok_ = true;
};

}  // namespace bloat
