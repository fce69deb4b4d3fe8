// NTP.
#include "bloat/packet/ntp.hpp"
#include <fmt/compile.h>
#include <chrono>
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {
namespace {

constexpr Names ntp_modes =
    "unspecified|symmetric active|symmetric passive|Client|Server|"
    "Broadcast|Control Message|Reserved";

/// As in RFC 3339, since a JSON number cannot hold it. A time of 0 means none, and is left out.
void write_ntp_time(FieldWriter& out, std::string_view name, Field64 time) {
  using namespace std::chrono;
  if (!out.require(time.is_present) || time == 0) return;
  // As RFC 4330 says, times without the top bit lie after the seconds wrap in 2036.
  const std::uint64_t since_1900 = (time >> 32) + (time >> 63 == 0 ? std::uint64_t{1} << 32 : 0);
  const year_month_day date = sys_days(year(1900) / 1 / 1) + days(since_1900 / 86'400);
  const std::uint64_t second = since_1900 % 86'400;
  std::array<char, 40> text;
  const char* const end =
      fmt::format_to(text.data(), FMT_COMPILE("{}-{:02}-{:02}T{:02}:{:02}:{:02}.{:09}Z"),
                     int{date.year()}, unsigned{date.month()}, unsigned{date.day()}, second / 3600,
                     second / 60 % 60, second % 60, time.bits(0, 32) * 1'000'000'000 >> 32);
  out.put(name, std::string_view(text.data(), end));
}

/// From 65,536ths of a second.
Field64 microseconds_of(Field32 time) {
  return {std::uint64_t{time} * 1'000'000 >> 16, time.is_present};
}

void write_ntp(FieldWriter& out, const Message& message) {
  const NtpView ntp{message};
  out.put("leap", ntp.leap);
  out.put("version", ntp.version);
  out.named("mode", ntp.mode, ntp_modes);
  if (!ntp.has_times) return;
  out.put("stratum", ntp.stratum);
  if (!out.require(ntp.precision.is_present)) return;
  out.put("poll", static_cast<std::int8_t>(ntp.poll));
  out.put("precision", static_cast<std::int8_t>(ntp.precision));
  out.put("root_delay_us", microseconds_of(ntp.root_delay));
  out.put("root_dispersion_us", microseconds_of(ntp.root_dispersion));
  // A primary server names its kind of clock, and any other server its own server.
  ntp.stratum <= 1 ? out.padded_text("reference_id", ntp.reference_id)
                   : out.put("reference_id", OctetView{ntp.reference_id}.ipv4(0));
  write_ntp_time(out, "reference_time", ntp.reference_time);
  write_ntp_time(out, "origin_time", ntp.origin_time);
  write_ntp_time(out, "receive_time", ntp.receive_time);
  write_ntp_time(out, "transmit_time", ntp.transmit_time);
}

void summarise_ntp(Line& line, const Message& message) {
  line.protocol = "ntp";
  const NtpView ntp{message};
  line("NTPv", ntp.version, ", ", ntp_modes[ntp.mode], ", length ", message.length);
}

}  // namespace

const Dissector ntp_dissector{"ntp", write_ntp, summarise_ntp};

}  // namespace bloat::trace
