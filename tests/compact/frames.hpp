#pragma once

#include "bloat/codec/compact/canonical_reader.hpp"
#include "bloat/codec/compact/frame_reader.hpp"
#include "bloat/codec/compact/frame_writer.hpp"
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

/// Whether the general reader finds the same members, if the canonical reader takes `frame`.
inline bool readers_agree(Bytes frame) {
  using namespace compact;
  const auto framing = compact::detect_framing(frame);
  Head head;
  Part part;
  if (!framing || !read_canonical(frame, *framing, head, part)) return true;
  ItemWriter items;
  const auto rewritten = [&] {
    return std::string(as_text(OpenFrame(items, *framing, &head).finish(part)));
  };
  const std::string canonical = rewritten();
  FrameReader reader;
  const Outcome outcome = reader.read(frame, *framing, head, part);
  return reader.read_general(frame, *framing, head, part) == outcome && rewritten() == canonical;
}

}  // namespace bloat::test
