#include "bloat/codec/dense/load_gauge.hpp"

#include <algorithm>
#include <cstdint>

namespace bloat::dense {
namespace {

using namespace std::chrono_literals;

struct Allowance {
  std::int64_t octets_per_second;
  std::int64_t burst;

  [[nodiscard]] constexpr std::chrono::nanoseconds time_for(std::int64_t octets) const {
    return std::chrono::nanoseconds(1s) * octets / octets_per_second;
  }
};

/// For all traffic, by the octets that it takes as XML: a hundred pings a second stay below it.
constexpr Allowance xml_allowance{125'000, 96'000};
/// For full TCP segments. It lets a TLS handshake pass but not a sender's first window, so a
/// transfer turns dense at once even on a link too slow to ever reach the other allowance.
constexpr Allowance bulk_allowance{4'000, 12'000};
constexpr std::size_t bulk_packet_size = 1000;

constexpr auto calming_time = 1s;

constexpr std::size_t size_as_xml(const LoadGauge::Load& load) {
  return load.is_tcp ? 1000 * load.packets + 3 * load.octets : 600 * load.packets + 2 * load.octets;
}

/// Adds octets to a leaky bucket, and returns whether it overflows.
bool overflows(LoadGauge::Time& empty_at, const Allowance& allowance, std::size_t octets,
               LoadGauge::Time now) {
  const LoadGauge::Time limit = now + allowance.time_for(allowance.burst);
  const LoadGauge::Time level =
      std::max(empty_at, now) + allowance.time_for(static_cast<std::int64_t>(octets));
  empty_at = std::min(level, limit);
  return level > limit;
}

}  // namespace

void LoadGauge::note_backlog(Time now) { heavy_until_ = now + calming_time; }

void LoadGauge::note(Direction& direction, const Load& load, Time now) {
  const bool is_bulk = load.is_tcp && load.octets >= bulk_packet_size * load.packets;
  const bool too_much_xml = overflows(direction.xml, xml_allowance, size_as_xml(load), now);
  const bool too_much_bulk = is_bulk && overflows(direction.bulk, bulk_allowance, load.octets, now);
  if (too_much_xml || too_much_bulk) heavy_until_ = now + calming_time;
}

}  // namespace bloat::dense
