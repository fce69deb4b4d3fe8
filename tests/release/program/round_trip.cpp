// Turns a UDP packet into its RFC 3252 datagram, prints that, and turns it back.
#include <algorithm>
#include <array>
#include <bloat/codec/decoder.hpp>
#include <bloat/codec/encoder.hpp>
#include <iostream>

int main() {
  // From 192.0.2.1 to 192.0.2.2, port 7, with no UDP checksum.
  constexpr std::array<std::uint8_t, 30> packet{0x45, 0,    0,   30, 0, 1,  0,   0, 64,  17,
                                                0xf6, 0xca, 192, 0,  2, 1,  192, 0, 2,   2,  // IP
                                                0x0c, 0xb4, 0,   7,  0, 10, 0,   0, 'h', 'i'};

  bloat::Encoder encoder;
  bloat::FragmentCounter counter;
  bloat::DatagramBatch datagrams;
  const bloat::Outcome outcome = encoder.encode(packet, {.max_datagram = 1500}, counter, datagrams);
  if (outcome != bloat::Outcome::ok) {
    std::cerr << "cannot encode: " << to_string(outcome) << '\n';
    return 1;
  }

  // A larger packet would take several datagrams, all but the last of them "pending".
  bloat::Decoder decoder;
  bloat::Decoded decoded;
  for (std::size_t i = 0; i < datagrams.size(); ++i) {
    std::cout << bloat::as_text(datagrams[i]) << '\n';
    decoded = decoder.decode(datagrams[i]);
  }
  if (decoded.outcome != bloat::Outcome::ok || !std::ranges::equal(decoded.packet, packet)) {
    std::cerr << "the packet did not come back: " << to_string(decoded.outcome) << '\n';
    return 1;
  }
  std::cout << packet.size() << " octets became " << datagrams.octets() << ", and came back\n";
}
