#pragma once

#include <string>

#include "bloat/trace/timestamp.hpp"

namespace bloat::cli {

/// In the order of tcpdump's flags: no -t, then -t to -ttttt.
enum class TimeFormat : std::uint8_t {
  time_of_day,
  none,
  seconds_since_1970,
  since_previous,
  date_and_time,
  since_first,
};

/// The time at the start of each packet's line.
class TimeColumn {
 public:
  explicit TimeColumn(TimeFormat format) : format_(format) {}

  /// Appends the time and a space, unless the format is `none`.
  void append(std::string& line, trace::Timestamp time);

 private:
  struct Instant {
    std::uint64_t seconds = 0;
    std::uint64_t microseconds = 0;
    auto operator<=>(const Instant&) const = default;
  };

  void append_interval(std::string& line, Instant now);

  TimeFormat format_;
  Instant reference_;  // What an interval is measured from.
  std::uint64_t second_ = 0;
  std::string second_text_;  // second_ in the format. It serves many packets in a row.
};

}  // namespace bloat::cli
