#include "cli/watch/time_column.hpp"

#include <fmt/chrono.h>

#include "bloat/trace/append.hpp"

namespace bloat::cli {
namespace {

/// Writes the digits by hand, which is quicker than a format string. It runs for every packet.
void append_microseconds(std::string& line, std::uint64_t microseconds) {
  line += ".000000 ";
  for (auto digit = line.end() - 2; microseconds > 0; --digit, microseconds /= 10) {
    *digit = static_cast<char>('0' + microseconds % 10);
  }
}

}  // namespace

void TimeColumn::append(std::string& line, trace::Timestamp time) {
  if (format_ == TimeFormat::none) return;
  time = time.carried();
  const Instant now{time.seconds, time.nanoseconds / 1000};
  if (format_ == TimeFormat::since_previous || format_ == TimeFormat::since_first) {
    return append_interval(line, now);
  }
  if (now.seconds != second_ || second_text_.empty()) {
    second_ = now.seconds;
    const std::tm local = fmt::localtime(time.calendar_time());
    second_text_ = format_ == TimeFormat::time_of_day     ? fmt::format("{:%H:%M:%S}", local)
                   : format_ == TimeFormat::date_and_time ? fmt::format("{:%F %H:%M:%S}", local)
                                                          : std::to_string(now.seconds);
  }
  line += second_text_;
  append_microseconds(line, now.microseconds);
}

void TimeColumn::append_interval(std::string& line, Instant now) {
  // As in tcpdump, no interval is measured from a time of 0, and the hours wrap after a day.
  const Instant reference = reference_ == Instant{} ? now : reference_;
  reference_ = format_ == TimeFormat::since_previous ? now : reference;
  const auto [early, late] = std::minmax(reference, now);
  const std::uint64_t borrow = late.microseconds < early.microseconds ? 1 : 0;
  const std::uint64_t seconds = late.seconds - early.seconds - borrow;
  trace::append(line, "{}{:02}:{:02}:{:02}", now < reference ? '-' : ' ', seconds / 3600 % 24,
                seconds / 60 % 60, seconds % 60);
  append_microseconds(line, borrow * 1'000'000 + late.microseconds - early.microseconds);
}

}  // namespace bloat::cli
