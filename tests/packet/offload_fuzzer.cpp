// The input is an Offload in eight octets and a packet. It is split, and the segments are merged.
#include "packet/flows.hpp"
#include "support/fuzz.hpp"

namespace bloat::test {

Buffer fuzz_seed(Choices& choices) {
  const bool ipv6 = choices.one_in(2);
  Buffer seed = choices.one_in(3) ? any_packet(choices)
                                  : tcp_packet({.ipv6 = ipv6, .payload = choices.octets(900)});
  const bool has_ethernet = choices.one_in(3);
  if (has_ethernet) seed = ethernet_frame(seed, choices.up_to(2));
  const auto segmentation = static_cast<std::uint8_t>(ipv6 ? 2 : 1);
  seed.insert(seed.begin(), {has_ethernet, segmentation, 0, 200, 0, 20, 0, 16});
  return seed;
}

void fuzz(Bytes input) {
  ReadCursor in(input);
  const auto flags = in.read<std::uint8_t>();
  const Offload offload{
      .segmentation = static_cast<Offload::Segmentation>(in.read<std::uint8_t>() % 3),
      .segment_size = in.read<std::uint16_t>(),
      .needs_checksum = (flags & 2) != 0,
      .checksum_start = in.read<std::uint16_t>(),
      .checksum_offset = in.read<std::uint16_t>()};
  const bool has_ethernet = (flags & 1) != 0;

  Packets packets = split({in.rest().begin(), in.rest().end()}, offload, has_ethernet);
  packets.emplace_back(in.rest().begin(), in.rest().end());
  require(MergeAndSplit(packets, has_ethernet).output == packets, "merging loses nothing");
}

}  // namespace bloat::test
