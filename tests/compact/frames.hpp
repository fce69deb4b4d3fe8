#pragma once

#include "support/datagrams.hpp"
#include "support/packets.hpp"
#include "support/streams.hpp"

namespace bloat::test {

inline constexpr std::array compact_framings{Framing::hessian, Framing::json_b, Framing::json_c};

/// None if the packet is refused.
inline std::vector<Buffer> frames_of(Bytes packet, const EncodeOptions& options) {
  std::vector<Buffer> frames;
  for (const std::string& frame : encode(packet, options, 40'000)) {
    frames.push_back(to_buffer(as_octets(frame)));
  }
  return frames;
}

inline EncodeOptions any_compact_options(Choices& choices) {
  return {.max_datagram =
              choices.pick<std::size_t>({1500, 700, 9000, 100'000, 200}) + choices.up_to(16),
          .layer = choices.pick({Layer::ip, Layer::ethernet}),
          .framing = compact_framings.at(choices.up_to(2)),
          .equal_sizes = choices.one_in(2)};
}

inline Buffer any_packet_at(Layer layer, Choices& choices) {
  return layer == Layer::ip ? any_packet(choices) : any_frame(choices);
}

}  // namespace bloat::test
