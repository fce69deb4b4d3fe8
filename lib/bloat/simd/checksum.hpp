#pragma once

#include <cstdint>

#include "bloat/base/bytes.hpp"

namespace bloat {

/// The Internet checksum (RFC 1071) of octets that come in pieces of any length.
class InternetChecksum {
 public:
  InternetChecksum& add(Bytes octets);

  /// Adds what another sum has seen, as if those octets came next.
  constexpr InternetChecksum& add(const InternetChecksum& next) {
    return append(next.sum(), next.odd_);
  }

  /// Adds two octets: `word` in network order.
  constexpr InternetChecksum& add_word(std::uint16_t word) { return append(word, false); }

  /// The one's complement sum so far.
  [[nodiscard]] constexpr std::uint16_t sum() const {
    return static_cast<std::uint16_t>((sum_ & 0xffff) + (sum_ >> 16));
  }

  /// The complement of sum(): what a header holds. 0 over octets that include a right checksum.
  [[nodiscard]] constexpr std::uint16_t value() const { return static_cast<std::uint16_t>(~sum()); }

 private:
  constexpr InternetChecksum& append(std::uint16_t piece, bool odd_size) {
    // After an odd number of octets, the halves of every word change places (section 2, B).
    sum_ = sum() + (odd_ ? static_cast<std::uint16_t>(piece << 8 | piece >> 8) : piece);
    odd_ = odd_ != odd_size;
    return *this;
  }

  std::uint32_t sum_ = 0;
  bool odd_ = false;
};

inline std::uint16_t internet_checksum(Bytes octets) {
  return InternetChecksum().add(octets).value();
}

}  // namespace bloat
