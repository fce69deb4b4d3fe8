#pragma once

#include <initializer_list>
#include <random>

#include "bloat/base/bytes.hpp"

namespace bloat::test {

/// The decisions of a generator, read from a string of octets. RapidCheck shrinks that string and
/// libFuzzer mutates it, so one generator serves both. Once it is used up, every choice is 0: make
/// that the simplest case.
class Choices {
 public:
  explicit Choices(Bytes octets) : rest_(octets) {}

  /// From 0 to `max`, both included.
  std::uint64_t up_to(std::uint64_t max) {
    std::uint64_t number = 0;
    for (std::uint64_t range = max; range > 0 && !rest_.empty(); range >>= 8) {
      number = number << 8 | rest_.front();
      rest_ = rest_.subspan(1);
    }
    return max == UINT64_MAX ? number : number % (max + 1);
  }

  std::uint64_t between(std::uint64_t min, std::uint64_t max) { return min + up_to(max - min); }
  bool one_in(std::uint64_t odds) { return up_to(odds - 1) == odds - 1; }

  template <class T>
  T pick(std::initializer_list<T> values) {
    return values.begin()[up_to(values.size() - 1)];
  }

  /// Noise of any length, for the price of one choice.
  Buffer octets(std::size_t count) {
    std::minstd_rand noise(up_to(UINT32_MAX));
    Buffer result(count);
    for (std::uint8_t& octet : result) octet = noise() >> 8;
    return result;
  }

  [[nodiscard]] bool used_up() const { return rest_.empty(); }

 private:
  Bytes rest_;
};

}  // namespace bloat::test
