// Reads text that is spelled just as writer.hpp spells it, without allocating. It gives up at any
// other spelling and leaves the text to lenient_reader.hpp, which can say what is wrong with it.
#pragma once

#include "bloat/vocabulary/datagram.hpp"

namespace bloat::xml {

enum class Verdict : std::uint8_t { ok, not_canonical, bad_length, bad_checksum };

/// Reads a datagram's header, and its payload into `space`. A tcp or udp element stays text.
Verdict read_canonical_ip(std::string_view text, bool verify, vocabulary::Datagram& out,
                          Buffer& space);

/// Reads the element that `out.transport` names from `text`, which must not lie in `space`.
Verdict read_canonical_transport(std::string_view text, bool verify, vocabulary::Datagram& out,
                                 Buffer& space);

}  // namespace bloat::xml
