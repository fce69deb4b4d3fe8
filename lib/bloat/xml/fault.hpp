#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace bloat::xml {

/// One thing that is wrong with a document.
struct Fault {
  enum class Kind : std::uint8_t {
    structure,   ///< Not well-formed, or an element or attribute is unknown or missing.
    dtd,         ///< Not valid by the DTD, though it may be readable.
    value,       ///< Out of range, or at odds with another value.
    length,      ///< Not true of the canonical text.
    checksum,    ///< Not true of the canonical text.
    unverified,  ///< No fault, but a note: a checksum that nothing in the document can confirm.
  };

  Kind kind{};
  std::uint64_t line = 0;  ///< From 1.
  std::string message;
};

using Faults = std::vector<Fault>;

}  // namespace bloat::xml
