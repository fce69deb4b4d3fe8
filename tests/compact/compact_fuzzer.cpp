// The input is a run of frames, each behind two octets of length.
#include "bloat/base/cursor.hpp"
#include "frames.hpp"
#include "support/fuzz.hpp"

namespace bloat {

Buffer test::fuzz_seed(Choices& choices) {
  const EncodeOptions options = any_compact_options(choices);
  Buffer input;
  for (const Buffer& frame : frames_of(any_packet_at(options.layer, choices), options)) {
    input.push_back(frame.size() >> 8);
    input.push_back(frame.size());
    input.insert(input.end(), frame.begin(), frame.end());
  }
  return input;
}

void test::fuzz(Bytes input) {
  // Otherwise hardly any changed frame would get past its CRC.
  Decoder decoder({.verify = false, .explain = true});
  Choices choices(input.last(std::min<std::size_t>(input.size(), 8)));
  EncodeOptions options = any_compact_options(choices);
  for (ReadCursor in(input); !in.rest().empty();) {
    const std::size_t size = in.read<std::uint16_t>();
    const Buffer frame = to_buffer(in.take(std::min(size, in.rest().size())));
    require(readers_agree(frame), "both readers find the same members");
    const Decoded decoded = decoder.decode(frame);
    if (decoded.outcome == Outcome::pending) continue;
    if (decoded.outcome != Outcome::ok) {
      require(!decoder.explanation().cause.empty(), "a refusal has a cause");
      continue;
    }

    options.layer = decoded.layer;
    Decoder verifying;
    Decoded again{Outcome::pending};
    for (const Buffer& sent : frames_of(decoded.packet, options)) {
      require(sent.size() <= options.max_datagram, "a frame fits the link");
      again = verifying.decode(sent);
    }
    require(again.outcome == Outcome::ok && again.layer == decoded.layer &&
                std::ranges::equal(again.packet, decoded.packet),
            "every packet comes back");
  }
}

}  // namespace bloat
