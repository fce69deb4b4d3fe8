#include "daemon/control/stations.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "bloat/jsonb/writer.hpp"

namespace bloat::daemon {
namespace {

/// Fields may be added within a version, but none goes or changes its meaning.
constexpr int stations_format_version = 1;

std::vector<StationStatus> sorted_stations(const Status& status) {
  std::vector<StationStatus> stations = status.stations;
  std::ranges::sort(stations, {}, [](const StationStatus& station) {
    return std::tie(station.peer, station.vlan, station.mac);
  });
  return stations;
}

}  // namespace

std::string stations_as_text(const Status& status) {
  std::string text = fmt::format("interface: {}\n", status.settings.interface);
  if (status.stations.empty()) {
    text += status.settings.mode == Mode::tap ? "  no stations have been heard\n"
                                              : "  no stations: only tap mode has them\n";
  }
  std::string peer;
  for (const StationStatus& station : sorted_stations(status)) {
    if (station.peer != peer) text += fmt::format("\npeer: {}\n", peer = station.peer);
    const std::string vlan = station.vlan == 0 ? "untagged" : fmt::format("VLAN {}", station.vlan);
    text += fmt::format("  {}  {:<9}  heard {} s ago\n", to_string(station.mac), vlan,
                        station.age.count());
  }
  return text;
}

std::string stations_as_json(const Status& status) {
  Output output;
  jsonb::Writer json(output);
  json.begin_object();
  json.key("version").integer(stations_format_version);
  json.key("interface").string(status.settings.interface);
  json.key("stations").begin_array();
  for (const StationStatus& station : sorted_stations(status)) {
    json.begin_object();
    json.key("peer").string(station.peer);
    json.key("mac").string(to_string(station.mac));
    json.key("vlan").integer(station.vlan);
    json.key("last_heard_seconds").integer(station.age.count());
    json.close();
  }
  json.close();
  json.close();
  return std::string(output.text());
}

}  // namespace bloat::daemon
