#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

namespace bloat::daemon::dtls {

/// Remembers which sequence numbers have arrived, in a ring of bits as in RFC 6479.
class ReplayWindow {
 public:
  /// A record is accepted if it is fewer than this many behind the newest.
  static constexpr std::uint64_t size = 16384;

  /// One more than the highest number that has arrived.
  [[nodiscard]] std::uint64_t end() const { return end_; }

  [[nodiscard]] bool is_fresh(std::uint64_t sequence) const {
    if (sequence >= end_) return true;
    return end_ - sequence <= size && (ring_[sequence / word_bits % words] & bit_of(sequence)) == 0;
  }

  /// For a fresh number, once its record has proved genuine.
  void mark(std::uint64_t sequence) {
    const std::uint64_t word = sequence / word_bits;
    if (sequence >= end_) {
      const std::uint64_t first_unused = (end_ + word_bits - 1) / word_bits;
      const std::uint64_t last = std::min(word, first_unused + words);
      for (std::uint64_t i = first_unused; i <= last; ++i) ring_[i % words] = 0;
      end_ = sequence + 1;
    }
    ring_[word % words] |= bit_of(sequence);
  }

 private:
  static constexpr std::uint64_t word_bits = 64;
  /// The extra word is the one that is partly filled.
  static constexpr std::uint64_t words = size / word_bits + 1;

  static std::uint64_t bit_of(std::uint64_t sequence) {
    return std::uint64_t{1} << sequence % word_bits;
  }

  std::uint64_t end_ = 0;
  std::array<std::uint64_t, words> ring_{};
};

}  // namespace bloat::daemon::dtls
