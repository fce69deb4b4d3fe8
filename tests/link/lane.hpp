#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <optional>
#include <random>

namespace bloat::test {

using Clock = std::chrono::steady_clock;

struct Impairments {
  std::chrono::microseconds delay{};
  double loss = 0;                    ///< The share of all frames, from 0 to 1.
  int burst = 1;                      ///< How many frames in a row each loss takes.
  double bits_per_second = 0;         ///< 0 is no limit.
  std::chrono::microseconds queue{};  ///< The longest that a frame waits for that limit.
};

/// One direction of an emulated link. It decides whether and when each frame arrives.
class Lane {
 public:
  struct Counts {
    std::uint64_t passed = 0, lost = 0, overflowed = 0;
  };

  explicit Lane(std::uint64_t seed) : random_(seed) {}

  std::optional<Clock::time_point> arrival(std::size_t octets, Clock::time_point now) {
    busy_until_ = std::max(busy_until_, now);
    if (impairments.bits_per_second > 0) {
      if (busy_until_ - now > impairments.queue) {
        ++counts.overflowed;
        return std::nullopt;
      }
      const double bits = 8 * static_cast<double>(octets + ethernet_overhead);
      busy_until_ += std::chrono::round<Clock::duration>(
          std::chrono::duration<double>(bits / impairments.bits_per_second));
    }
    if (loses()) {
      ++counts.lost;
      return std::nullopt;
    }
    ++counts.passed;
    return busy_until_ + impairments.delay;
  }

  Impairments impairments;
  Counts counts;

 private:
  static constexpr std::size_t ethernet_overhead = 24;  // Preamble, frame check and gap.

  bool loses() {
    const double loss = impairments.loss;
    if (loss == 0) return false;
    // Bursts begin this often, so that their frames make up `loss` of all.
    std::bernoulli_distribution begins(loss / (impairments.burst * (1 - loss) + loss));
    if (burst_left_ == 0 && begins(random_)) burst_left_ = impairments.burst;
    if (burst_left_ == 0) return false;
    --burst_left_;
    return true;
  }

  std::mt19937_64 random_;
  Clock::time_point busy_until_;
  int burst_left_ = 0;
};

}  // namespace bloat::test
