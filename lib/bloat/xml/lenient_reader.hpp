// Reads datagrams in any well-formed spelling, and says what is wrong with the others.
#pragma once

#include "bloat/vocabulary/datagram.hpp"
#include "bloat/xml/document.hpp"
#include "bloat/xml/element.hpp"

namespace bloat::xml {

struct Checks {
  bool verify = true;           ///< Lengths and checksums.
  std::optional<Dtd> dtd = {};  ///< Validate too. What is readable but invalid is then a fault.
};

// Each function fills in `out`, with `out.payload` in `space`, and returns the faults that it
// found. `out` means nothing unless there are none, or only notes.

/// The counterparts of read_canonical_ip() and read_canonical_transport(), for the wire.
Faults read_ip(std::string_view text, const Checks& checks, vocabulary::Datagram& out,
               Buffer& space);
Faults read_transport(std::string_view text, const Checks& checks, vocabulary::Datagram& out,
                      Buffer& space);

/// Both steps for an ip element from a file, whose tcp or udp element may also stand inline in
/// its payload. A fragment's payload stays as it is, and so does that of a wrapper.
Faults read_datagram(const Element& ip, const Checks& checks, vocabulary::Datagram& out,
                     Buffer& space);

/// The same for a root of any of the three kinds. Of a tcp or udp element, `out.ip` takes only the
/// addresses of its pseudo-header.
Faults read_root(const Element& root, const Checks& checks, vocabulary::Datagram& out,
                 Buffer& space);

/// The first of the most severe of `faults`, which must not be empty. Severity falls from structure
/// through dtd, value and length to checksum.
const Fault& most_severe(const Faults& faults);
Error most_severe_error(const Faults& faults);

/// Turns an error of the XML parser into a fault.
Fault to_fault(const Error& error);

}  // namespace bloat::xml
