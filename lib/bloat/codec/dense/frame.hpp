// The dense form (docs/compact-framing.md): what its writer and its reader agree on.
#pragma once

#include <array>

#include "bloat/base/bytes.hpp"

namespace bloat::dense {

/// Every frame is a Hessian list that begins with the version, 2.
inline constexpr std::array<std::uint8_t, 2> frame_start{'W', 0x92};

constexpr bool is_frame(Bytes datagram) {
  return datagram.size() >= 2 && datagram[0] == frame_start[0] && datagram[1] == frame_start[1];
}

/// With this much room in a frame, every packet can be carried.
inline constexpr std::size_t min_frame_size = 256;

/// A run is consecutive TCP segments behind one header. These are its limits: the header from the
/// packet's first octet to the TCP payload, the header with all payload, and one segment's payload.
inline constexpr std::size_t max_header_size = 128;
inline constexpr std::size_t max_run_size = 65'535;
inline constexpr std::size_t min_segment_size = 48;

/// A packet or run that is cut into pieces has a number, which counts modulo this.
inline constexpr std::uint32_t number_range = 1 << 18;

}  // namespace bloat::dense
