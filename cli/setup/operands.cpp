#include "cli/setup/operands.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "bloat/base/text.hpp"
#include "cli/setup/address_plan.hpp"
#include "common/text/words.hpp"

namespace bloat::cli {

std::string site_name(const std::string& operand) {
  if (is_safe_name(operand)) return operand;
  throw UsageError(
      fmt::format("a site's name is 1 to 64 letters, digits, '.', '-' or '_', and begins with a "
                  "letter or a digit, unlike '{}'",
                  printable(operand)));
}

std::vector<Prefix> prefix_option(const Arguments& arguments, std::string_view name,
                                  std::size_t most) {
  const std::string list = arguments.text(name).value_or("");
  std::vector<Prefix> prefixes;
  for (const std::string_view word : split_at_any(list, ", ")) {
    const auto prefix = Prefix::parse(word);
    if (!prefix || prefix->address.is_group()) {
      throw UsageError(fmt::format("--{}: '{}' is not like 198.51.100.1/24 or 2001:db8::1/64", name,
                                   printable(word)));
    }
    if (std::ranges::count(prefixes, *prefix) == 0) prefixes.push_back(*prefix);
    if (prefixes.size() > most) {
      throw UsageError(fmt::format("--{} takes at most {} prefixes", name, most));
    }
  }
  if (arguments.has(name) && prefixes.empty()) {
    throw UsageError(fmt::format("--{} needs a prefix, like 198.51.100.1/24", name));
  }
  return prefixes;
}

std::vector<Prefix> network_option(const Arguments& arguments, const std::vector<Prefix>& subnets) {
  std::vector<Prefix> networks;
  for (const Prefix& typed : prefix_option(arguments, "network", max_lab_networks)) {
    const Prefix network = typed.network();
    const auto refuse_overlap = [&](const std::vector<Prefix>& others, std::string_view what) {
      for (const Prefix& other : others) {
        if (!overlap(network, other)) continue;
        throw UsageError(fmt::format("--network {} overlaps {} {}", to_string(network), what,
                                     to_string(other.network())));
      }
    };
    refuse_overlap(subnets, "the lab's own subnet");
    refuse_overlap(networks, "--network");
    const bool v6 = network.address.is_v6();
    if (std::ranges::count(subnets, v6, [](const Prefix& p) { return p.address.is_v6(); }) == 0) {
      throw UsageError(fmt::format("--network {0} needs the hub to have an IPv{1} address too",
                                   to_string(network), v6 ? 6 : 4));
    }
    networks.push_back(network);
  }
  return networks;
}

Endpoint endpoint_option(const std::string& text, Port default_port) {
  if (auto endpoint = parse_hub_endpoint(text, default_port)) return std::move(*endpoint);
  if (is_safe_websocket_url(text)) {
    throw UsageError("--endpoint takes the hub's host, for UDP; give this URL to --websocket");
  }
  throw UsageError(
      fmt::format("--endpoint: '{}' is not like 192.0.2.1, [2001:db8::1]:3252 or hub.example",
                  printable(text)));
}

std::optional<std::string> websocket_option(const Arguments& arguments) {
  auto url = arguments.text("websocket");
  if (url && !is_safe_websocket_url(*url)) {
    throw UsageError(
        fmt::format("--websocket: '{}' is not like wss://hub.example/bloat", printable(*url)));
  }
  return url;
}

}  // namespace bloat::cli
