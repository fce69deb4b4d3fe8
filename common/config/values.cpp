#include "common/config/values.hpp"

#include <fmt/core.h>
#include <net/if.h>

#include <algorithm>

#include "bloat/base/text.hpp"
#include "common/text/words.hpp"

namespace bloat {
namespace {

constexpr std::string_view list_separators = ", \t";

/// The place of the entry's value among `names`.
std::size_t read_choice(const Entry& entry, const std::vector<std::string_view>& names) {
  const auto found = std::ranges::find(names, lower_case(entry.value));
  if (found != names.end()) return found - names.begin();
  std::string listed;
  for (const std::string_view name : names) listed.append(listed.empty() ? "" : ", ").append(name);
  entry.expected(
      fmt::format("one of {}; did you mean '{}'?", listed, nearest_name(entry.value, names)));
}

std::size_t read_vlan(const Entry& entry, std::string_view word) {
  constexpr std::uint64_t highest = 4094;
  const auto number = equals_ignoring_case(word, "untagged") ? 0 : parse_decimal(word);
  if (!number || *number > highest) {
    entry.expected("a list of VLANs from 1 to 4094, like 10, 20-29, untagged");
  }
  return *number;
}

}  // namespace

std::optional<bool> parse_switch(std::string_view text) {
  const std::string word = lower_case(text);
  if (word == "yes" || word == "true" || word == "on" || word == "1") return true;
  if (word == "no" || word == "false" || word == "off" || word == "0") return false;
  return std::nullopt;
}

bool read_switch(const Entry& entry) {
  const std::optional<bool> on = parse_switch(entry.value);
  if (!on) entry.expected("yes or no");
  return *on;
}

unsigned read_number(const Entry& entry, unsigned least, unsigned most) {
  const auto number = parse_decimal(entry.value);
  if (!number || *number < least || *number > most) {
    entry.expected(fmt::format("a whole number from {} to {}", least, most));
  }
  return static_cast<unsigned>(*number);
}

const CarrierType* read_carrier(const Entry& entry, CarrierTypes carriers) {
  std::vector<std::string_view> names;
  for (const CarrierType* carrier : carriers) names.push_back(carrier->name);
  return carriers[read_choice(entry, names)];
}

Mode read_mode(const Entry& entry) { return static_cast<Mode>(read_choice(entry, {"tun", "tap"})); }

FramingPolicy read_framing(const Entry& entry) {
  const std::vector<std::string_view> names{"xml", "hessian", "json-b", "json-c", "auto"};
  const std::optional<Framing> fixed = parse_framing(names[read_choice(entry, names)]);
  return fixed ? *fixed : FramingPolicy::automatic();
}

LogLevel read_log_level(const Entry& entry) {
  return static_cast<LogLevel>(read_choice(entry, {"error", "warning", "info", "debug"}));
}

VlanSet read_vlans(const Entry& entry) {
  // The spaces in "20 - 29" separate nothing.
  std::string list;
  for (const std::string_view piece : split_at_any(entry.value, list_separators)) {
    if (!list.empty() && !list.ends_with('-') && !piece.starts_with('-')) list += ',';
    list += piece;
  }
  VlanSet vlans;
  for (const std::string_view range : split_at_any(list, ",")) {
    const std::size_t dash = range.find('-');
    const std::size_t first = read_vlan(entry, range.substr(0, dash));
    const std::size_t last =
        dash == std::string_view::npos ? first : read_vlan(entry, range.substr(dash + 1));
    if (last < first)
      entry.refuse(fmt::format("{0}-{1} runs backwards; write {1}-{0}", first, last));
    for (std::size_t vlan = first; vlan <= last; ++vlan) vlans.set(vlan);
  }
  return vlans;
}

std::string read_device_name(const Entry& entry) {
  const std::string& name = entry.value;
  // The kernel's own rule, and no '%', which it would replace by a number.
  if (name.size() >= IFNAMSIZ || name.find_first_of("/:% ") != std::string::npos || name == "." ||
      name == ".." || printable(name) != name) {
    entry.expected("a device's name: at most 15 characters, without spaces, '/', ':' or '%'");
  }
  return name;
}

Prefix ListReader::prefix(const Entry& entry, std::string_view word) {
  if (++count_ > max_configured_prefixes) {
    entry.refuse(fmt::format("more than {} prefixes in all", max_configured_prefixes));
  }
  const auto parsed = Prefix::parse(word);
  if (!parsed) {
    entry.refuse(fmt::format("'{}' is not like 198.51.100.1/24 or 2001:db8::1/64", quotable(word)));
  }
  return *parsed;
}

std::vector<Prefix> ListReader::prefixes(const Entry& entry) {
  std::vector<Prefix> list;
  for (const std::string_view word : split_at_any(entry.value, list_separators)) {
    list.push_back(prefix(entry, word));
  }
  return list;
}

std::vector<Route> ListReader::routes(const Entry& entry) {
  std::vector<Route> list;
  const auto words = split_at_any(entry.value, list_separators);
  for (std::size_t i = 0; i < words.size(); ++i) {
    Route& route = list.emplace_back(Route{prefix(entry, words[i]).network()});
    if (i + 1 == words.size() || !equals_ignoring_case(words[i + 1], "via")) continue;
    i += 2;
    if (i < words.size()) route.via = IpAddress::parse(words[i]);
    if (!route.via || route.via->is_v6() != route.network.address.is_v6()) {
      entry.refuse("'via' needs an address of the same family as the network");
    }
  }
  return list;
}

}  // namespace bloat
