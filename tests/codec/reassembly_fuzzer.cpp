// The input is a script of fragments with any sender, id, place and size.
#include "bloat/codec/reassembler.hpp"
#include "support/fuzz.hpp"

namespace bloat::test {
namespace {

/// Every octet of every packet is known, so one from the wrong place or packet shows.
std::uint8_t octet_at(std::size_t place, std::uint64_t sender, std::uint16_t id) {
  return place % 251 + 7 * sender + 31 * std::size_t{id};
}

}  // namespace

Buffer fuzz_seed(Choices& choices) { return choices.octets(choices.up_to(300)); }

void fuzz(Bytes input) {
  const DecodeOptions options{.max_partial = 6, .max_partial_per_sender = 3};
  codec::Reassembler reassembler(options);
  std::chrono::milliseconds now{};
  for (Choices choices(input); !choices.used_up();) {
    const std::uint64_t sender = choices.up_to(2);
    vocabulary::IpHeader header;
    header.id = choices.pick<std::uint16_t>({0, 1, 2, 3, 40'000, 65'535});
    header.offset.value = choices.one_in(16) ? choices.up_to(8191) : choices.up_to(7);
    header.mf =
        choices.one_in(3) ? vocabulary::MoreFragments::last : vocabulary::MoreFragments::more;
    now += std::chrono::milliseconds(choices.one_in(32) ? 700 : 0);
    Buffer piece(choices.one_in(4) ? choices.up_to(200) : 8 * choices.up_to(3));
    for (std::size_t i = 0; i < piece.size(); ++i) {
      piece[i] = octet_at(std::size_t{8} * header.offset.value + i, sender, header.id);
    }

    Bytes payload = piece;
    const Outcome outcome = reassembler.add(SenderId{sender}, now, header, payload).outcome;
    require(reassembler.size() <= options.max_partial, "partial packets are bounded");
    if (outcome != Outcome::ok) continue;
    require(!header.is_fragment(), "the header is that of a whole packet");
    for (std::size_t i = 0; i < payload.size(); ++i) {
      require(payload[i] == octet_at(i, sender, header.id), "each octet is in its place");
    }
  }
}

}  // namespace bloat::test
