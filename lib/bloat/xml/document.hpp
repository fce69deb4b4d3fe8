// One ip, tcp or udp document as a file holds it: in any spelling, and in any encoding that it
// marks or declares.
#pragma once

#include <string>
#include <string_view>

#include "bloat/base/bytes.hpp"
#include "bloat/base/result.hpp"
#include "bloat/xml/fault.hpp"

namespace bloat::xml {

enum class Dtd : std::uint8_t {
  rfc3252,   ///< The RFC's vocabulary.
  extended,  ///< That and bloat's extensions.
};

std::string_view dtd_text(Dtd dtd);

/// The text that lengths and checksums describe: the root element in canonical form, in the
/// document's own order and with its own values, whether or not they are true.
Result<std::string> canonical_form(Bytes file);

/// The document as bloat would send it, with every length and checksum computed afresh. An ip
/// document gets the prolog. A tcp or udp document needs a pseudo-header, which is left out.
Result<std::string> seal_document(Bytes file);

/// Every DTD, value, length and checksum fault, in the order of their lines.
Faults check_document(Bytes file, Dtd dtd = Dtd::extended);

}  // namespace bloat::xml
