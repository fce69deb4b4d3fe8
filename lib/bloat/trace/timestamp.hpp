#pragma once

#include <cstdint>
#include <optional>

namespace bloat::trace {

inline constexpr std::uint64_t nanoseconds_per_second = 1'000'000'000;

/// The tick of a clock as pcapng writes it: 10 to the minus this, or with the top bit set, 2 to the
/// minus the other bits.
enum class Resolution : std::uint8_t { microseconds = 6, nanoseconds = 9 };

/// Nothing for a tick shorter than an attosecond.
std::optional<std::uint64_t> ticks_per_second(Resolution resolution);
bool is_finer_than_microseconds(Resolution resolution);

/// Since 1970, in UTC. Each part is small enough for the numbers of a JSON reader.
struct Timestamp {
  /// The end of the year 9999, where dates in mail and ISO 8601 end.
  static constexpr std::uint64_t max_seconds = 253'402'300'799;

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
  bool operator==(const Timestamp&) const = default;
};

}  // namespace bloat::trace
