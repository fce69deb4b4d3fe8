#include "bloat/trace/timestamp.hpp"

namespace bloat::trace {
namespace {

__extension__ using WideInteger = __int128;

constexpr std::uint64_t attoseconds_per_nanosecond = 1'000'000'000;
constexpr std::uint64_t attoseconds_per_second =
    attoseconds_per_nanosecond * nanoseconds_per_second;

}  // namespace

std::optional<std::uint64_t> ticks_per_second(Resolution resolution) {
  const auto code = static_cast<unsigned>(resolution);
  const std::uint64_t base = (code & 0x80) != 0 ? 2 : 10;
  std::uint64_t rate = 1;
  for (unsigned power = 0; power < (code & 0x7f); ++power) {
    rate *= base;
    if (rate > attoseconds_per_second) return std::nullopt;
  }
  return rate;
}

bool is_finer_than_microseconds(Resolution resolution) {
  return ticks_per_second(resolution) > ticks_per_second(Resolution::microseconds);
}

std::optional<Timestamp> Timestamp::from_ticks(std::uint64_t ticks, Resolution resolution,
                                               std::int64_t offset) {
  const auto rate = ticks_per_second(resolution);
  if (!rate) return std::nullopt;
  const WideInteger whole = WideInteger{ticks / *rate} + offset;
  if (whole < 0 || whole > max_seconds) return std::nullopt;
  // Rounded up, so that rounding down gives the same tick again.
  const auto fraction = static_cast<std::uint64_t>(
      (WideInteger{ticks % *rate} * attoseconds_per_second + *rate - 1) / *rate);
  return Timestamp{static_cast<std::uint64_t>(whole), fraction / attoseconds_per_nanosecond,
                   static_cast<std::uint32_t>(fraction % attoseconds_per_nanosecond)};
}

std::optional<std::uint64_t> Timestamp::ticks(Resolution resolution, std::int64_t offset) const {
  const auto rate = ticks_per_second(resolution);
  if (!rate) return std::nullopt;
  const Timestamp time = carried();
  const WideInteger fraction =
      WideInteger{time.nanoseconds} * attoseconds_per_nanosecond + attoseconds;
  const WideInteger count =
      (WideInteger{time.seconds} - offset) * *rate + fraction * *rate / attoseconds_per_second;
  if (count < 0 || count > UINT64_MAX) return std::nullopt;
  return static_cast<std::uint64_t>(count);
}

}  // namespace bloat::trace
