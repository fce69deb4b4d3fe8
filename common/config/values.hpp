// The text of one entry as a value of its type. Each throws ConfigError if it is none.
#pragma once

#include "common/config/section.hpp"
#include "common/config/settings.hpp"

namespace bloat {

/// For all the lists of a configuration together.
inline constexpr std::size_t max_configured_prefixes = 100'000;

std::optional<bool> parse_switch(std::string_view text);
bool read_switch(const Entry& entry);
unsigned read_number(const Entry& entry, unsigned least, unsigned most);
const CarrierType* read_carrier(const Entry& entry, CarrierTypes carriers);
Mode read_mode(const Entry& entry);
FramingPolicy read_framing(const Entry& entry);
VlanSet read_vlans(const Entry& entry);
LogLevel read_log_level(const Entry& entry);
std::string read_device_name(const Entry& entry);

/// Reads lists, and counts their items against max_configured_prefixes.
class ListReader {
 public:
  std::vector<Prefix> prefixes(const Entry& entry);
  std::vector<Route> routes(const Entry& entry);

 private:
  Prefix prefix(const Entry& entry, std::string_view word);

  std::size_t count_ = 0;
};

}  // namespace bloat
