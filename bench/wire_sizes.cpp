// Prints how many octets each framing puts on a 1,500-octet link for one TCP packet.
#include <fmt/core.h>

#include "bloat/codec/encoder.hpp"
#include "support/packets.hpp"

int main() {
  using namespace bloat;
  constexpr std::size_t headers = 52;  // IPv4, and TCP with timestamps.
  fmt::print("| Framing | 64 octets | 576 octets | 1,500 octets |\n|---|--:|--:|--:|\n");
  for (const Framing framing : {Framing::xml, Framing::hessian, Framing::json_b, Framing::json_c}) {
    fmt::print("| `{}` |", to_string(framing));
    for (const std::size_t size : {64, 576, 1500}) {
      const Buffer packet = test::tcp_packet(
          {.id = 50'000, .sequence = 3'000'000'000, .payload = Buffer(size - headers)});
      FragmentCounter counter{40'000};
      DatagramBatch frames;
      if (Encoder().encode(packet, {.framing = framing}, counter, frames) != Outcome::ok) return 1;
      fmt::print(" {} in {} ({:.2f}) |", frames.octets(), frames.size(),
                 static_cast<double>(frames.octets()) / static_cast<double>(size));
    }
    fmt::print("\n");
  }
}
