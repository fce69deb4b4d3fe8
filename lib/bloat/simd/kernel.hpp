// The loops that touch every octet, in one version per instruction set.
#pragma once

#include <span>
#include <string_view>

#include "bloat/base/bytes.hpp"
#include "bloat/base/result.hpp"

namespace bloat::simd {

struct Kernel {
  std::string_view name;
  /// Turns `groups` times three octets into four characters each.
  void (*encode)(const std::uint8_t* in, std::size_t groups, char* out);
  /// The reverse. False if any character is outside the alphabet, as '=' is.
  bool (*decode)(const char* in, std::size_t groups, std::uint8_t* out);
  /// A number that is congruent, modulo 65,535, to the sum of the 16-bit words in this machine's
  /// byte order, and 0 only if all of them are. An odd octet at the end is followed by a zero.
  std::uint64_t (*sum)(const std::uint8_t* in, std::size_t size);
};

/// Every kernel that this CPU can run, the fastest first and "plain" last.
std::span<const Kernel> available_kernels();

/// The kernel that the environment variable BLOAT_KERNEL names, or else the fastest. Programs call
/// this at start, to refuse a name that is not available.
Result<Kernel> requested_kernel();

/// The kernel in use: the requested one, or the fastest if the request cannot be met.
const Kernel& active_kernel();

}  // namespace bloat::simd
