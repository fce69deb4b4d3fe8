// Warnings from init and join about this host. The files are written anyway, since they may be
// meant for another host.
#pragma once

#include <vector>

#include "cli/setup/lab_file.hpp"

namespace bloat::cli {

bool is_forwarding(bool ipv6);
/// What to type to turn forwarding on.
std::string forwarding_command(bool ipv6);

/// Warns of each of a new lab's `networks` that this host has already.
void warn_of_clashes(const std::vector<Prefix>& networks);

/// Says what it takes for this host to serve the `lans` behind it.
void advise_on_lans(const std::vector<Prefix>& lans);

/// Warns if the packaged unit, which is not root, may not listen on `port`.
void warn_of_privileged_port(const LabFile& lab, Port port);

/// Says how a service gets the proxy of this shell, whose environment it does not inherit.
void advise_on_proxy(const LabFile& lab);

}  // namespace bloat::cli
