#pragma once

#include "bloat/trace/capture/pcapng_blocks.hpp"

namespace bloat::trace::pcapng {

/// How an interface's ticks become times.
struct Clock {
  Resolution resolution{};
  std::int64_t offset = 0;
  /// Above 1 if the file's ticks are shorter than an attosecond, the finest that a trace holds.
  std::uint64_t divisor = 1;

  /// Nothing if the ticks of one second do not fit in 64 bits.
  static std::optional<Clock> of(const Interface& interface, std::endian order) {
    Clock clock{interface.resolution, time_offset(interface, order)};
    const auto code = static_cast<unsigned>(interface.resolution);
    const bool is_binary = (code & 0x80) != 0;
    if ((code & 0x7f) > (is_binary ? 63 : 19)) return std::nullopt;
    while (!ticks_per_second(clock.resolution)) {
      clock.resolution = static_cast<Resolution>(static_cast<unsigned>(clock.resolution) - 1);
      clock.divisor *= is_binary ? 2 : 10;
    }
    return clock;
  }

  [[nodiscard]] std::optional<Timestamp> time_at(std::uint64_t ticks) const {
    return Timestamp::from_ticks(ticks / divisor, resolution, offset);
  }
  /// The earliest time that both the clock and a trace can hold.
  [[nodiscard]] Timestamp start() const { return time_at(0).value_or(Timestamp{}); }
};

}  // namespace bloat::trace::pcapng
