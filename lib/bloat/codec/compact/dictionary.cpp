#include "bloat/codec/compact/dictionary.hpp"

#include <array>

namespace bloat::compact {

const jsonb::Dictionary& dictionary() {
  // Frames name this list by its digest, so no receiver would know a changed one.
  static constexpr auto names = std::to_array<std::string_view>({"bloat",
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
                                                                 "urgent"});
  static const jsonb::Dictionary built_in = *jsonb::Dictionary::from_names(names);
  return built_in;
}

}  // namespace bloat::compact
