// The configuration that init, invite and join write. Every text that goes into it has passed one
// of the checks in invitation.hpp.
#pragma once

#include "cli/setup/invitation.hpp"

namespace bloat::cli {

std::string hub_configuration(const HubDescription& hub, std::string_view interface);

/// The section of the hub's file that admits a site.
std::string site_section(const Invitation& invitation, std::string_view key_file);

/// `proxy` may be empty.
std::string site_configuration(const Invitation& invitation, std::string_view interface,
                               std::string_view key_file, std::string_view proxy = {});

}  // namespace bloat::cli
