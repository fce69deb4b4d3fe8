// Any octets survive as a packet or a frame. The first octet picks the options.
#include "support/datagrams.hpp"
#include "support/fuzz.hpp"
#include "support/packets.hpp"

namespace bloat::test {

Buffer fuzz_seed(Choices& choices) {
  const auto mode = static_cast<std::uint8_t>(choices.up_to(255));
  Buffer seed = (mode & 1) != 0 ? any_frame(choices) : any_packet(choices);
  seed.insert(seed.begin(), mode);
  return seed;
}

void fuzz(Bytes input) {
  if (input.empty() || input.size() > max_packet_size) return;
  const Buffer packet(input.begin() + 1, input.end());
  const EncodeOptions options{
      .max_datagram = min_datagram_size + 300 * (std::size_t{input[0]} >> 3),
      .layer = (input[0] & 1) != 0 ? Layer::ethernet : Layer::ip,
      .strict = (input[0] & 2) != 0,
      .equal_sizes = (input[0] & 4) != 0};
  const Datagrams datagrams = encode(packet, options);
  for (const std::string& datagram : datagrams) {
    require(datagram.size() <= options.max_datagram, "a datagram fits the link");
  }
  const std::optional<Buffer> decoded = decode(datagrams);
  require(decoded.has_value(), "what was encoded decodes");
  require(options.strict || decoded == packet, "the packet comes back");
}

}  // namespace bloat::test
