#pragma once

#include <array>

#include "bloat/jsonb/dictionary.hpp"

namespace bloat::compact {

/// Frames name this list by its digest, so no receiver would know a changed one.
inline constexpr std::array<std::string_view, 32> member_names{"bloat",
                                                               "wrapped",
                                                               "ethernet",
                                                               "ip",
                                                               "tcp",
                                                               "udp",
                                                               "crc",
                                                               "packet",
                                                               "offset",
                                                               "mf",
                                                               "payload",
                                                               "destination",
                                                               "source",
                                                               "vlan",
                                                               "type",
                                                               "priority",
                                                               "dei",
                                                               "id",
                                                               "trailer",
                                                               "tos",
                                                               "df",
                                                               "ttl",
                                                               "protocol",
                                                               "checksum",
                                                               "options",
                                                               "src",
                                                               "dest",
                                                               "sequence",
                                                               "acknowledgement",
                                                               "control",
                                                               "window",
                                                               "urgent"};

/// The codes of the names in JSON-C frames.
const jsonb::Dictionary& dictionary();

}  // namespace bloat::compact
