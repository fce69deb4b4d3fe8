// What people type for the set-up commands. Everything throws UsageError.
#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/setup/invitation.hpp"

namespace bloat::cli {

std::string site_name(const std::string& operand);

/// The prefixes of a list option, each once. There are at most `most`.
std::vector<Prefix> prefix_option(const Arguments& arguments, std::string_view name,
                                  std::size_t most);

/// The networks of --network. Each is of a family in which the lab has a subnet, and overlaps
/// neither those subnets nor another.
std::vector<Prefix> network_option(const Arguments& arguments, const std::vector<Prefix>& subnets);

Endpoint endpoint_option(const std::string& text, Port default_port);

/// The URL of --websocket, if it is given.
std::optional<std::string> websocket_option(const Arguments& arguments);

}  // namespace bloat::cli
