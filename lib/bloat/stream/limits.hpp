#pragma once

#include <cstddef>

namespace bloat {

/// The limits of the Hessian and JSON readers. A stream itself may be of any length.
struct Limits {
  /// Containers inside each other.
  std::size_t depth = 1000;
  /// Octets in one string, binary value or number.
  std::size_t value_size = std::size_t{32} << 20;
  /// Octets in a stream's classes, types or codes, counting 64 more for each name.
  std::size_t table_size = std::size_t{16} << 20;
  /// How far references to classes, types and codes may expand the input: octets of names for
  /// each octet read, after the first MiB.
  std::size_t expansion = 256;
};

}  // namespace bloat
