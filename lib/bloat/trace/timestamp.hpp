#pragma once

#include <algorithm>
#include <cstdint>
#include <ctime>
#include <optional>

namespace bloat::trace {

inline constexpr std::uint64_t nanoseconds_per_second = 1'000'000'000;

/// The tick of a clock as pcapng writes it: 10 to the minus this, or with the top bit set, 2 to the
/// minus the other bits.
enum class Resolution : std::uint8_t { microseconds = 6, nanoseconds = 9 };

/// Nothing for a tick shorter than an attosecond.
std::optional<std::uint64_t> ticks_per_second(Resolution resolution);
bool is_finer_than_microseconds(Resolution resolution);

/// Since 1970, in UTC. It is in parts, since JSON readers round numbers of more than 53 bits.
struct Timestamp {
  /// Some programs write times that are far off, and those must come back too.
  static constexpr std::uint64_t max_seconds = INT64_MAX;

  std::uint64_t seconds = 0;
  std::uint64_t nanoseconds = 0;  ///< A second or more, where a careless pcap writer made it so.
  std::uint32_t attoseconds = 0;  ///< Below a nanosecond.

  /// `offset` is the second at which the ticks start. Nothing if the time is out of range.
  static std::optional<Timestamp> from_ticks(std::uint64_t ticks, Resolution resolution,
                                             std::int64_t offset);
  /// The exact reverse. Any other time is rounded down.
  [[nodiscard]] std::optional<std::uint64_t> ticks(Resolution resolution,
                                                   std::int64_t offset) const;
  /// With less than a second in `nanoseconds`.
  [[nodiscard]] Timestamp carried() const {
    return {seconds + nanoseconds / nanoseconds_per_second, nanoseconds % nanoseconds_per_second,
            attoseconds};
  }
  /// For dates, which end with the year 9999.
  [[nodiscard]] std::time_t calendar_time() const {
    return static_cast<std::time_t>(std::min<std::uint64_t>(carried().seconds, 253'402'300'799));
  }
  bool operator==(const Timestamp&) const = default;
};

}  // namespace bloat::trace
