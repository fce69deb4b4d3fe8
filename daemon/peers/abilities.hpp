#pragma once

#include <cstdint>

namespace bloat::daemon {

/// Something beyond version 1 of the wire format. The values are bits in a notice.
enum class Ability : std::uint32_t {
  dense = 1 << 0,          ///< Reads dense frames.
  repair = 1 << 1,         ///< Reads parity frames, and reports loss.
  link_state = 1 << 2,     ///< Has a port, whose carrier follows ours.
  introductions = 1 << 3,  ///< Lets us introduce other sites to it.
  next_hop = 1 << 4,       ///< Takes a flooded packet only if it is the gateway that was named.
};

/// What a daemon has said that it understands. The first release says nothing.
struct Abilities {
  std::uint32_t bits = 0;

  [[nodiscard]] constexpr bool has(Ability ability) const {
    return (bits & static_cast<std::uint32_t>(ability)) != 0;
  }
  constexpr void add(Ability ability) { bits |= static_cast<std::uint32_t>(ability); }
  bool operator==(const Abilities&) const = default;
};

}  // namespace bloat::daemon
