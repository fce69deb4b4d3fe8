// The codec's calls in the shape that tests want.
#pragma once

#include <string>
#include <vector>

#include "bloat/codec/decoder.hpp"
#include "bloat/codec/encoder.hpp"

namespace bloat::test {

using Datagrams = std::vector<std::string>;

/// Room for any packet that IPoXML can carry in one piece.
inline constexpr EncodeOptions unfragmented{.max_datagram = 100'000};

/// None if the encoder refuses.
inline Datagrams encode(Bytes packet, const EncodeOptions& options = {}, std::uint16_t id = 7) {
  FragmentCounter counter{id};
  DatagramBatch batch;
  Datagrams datagrams;
  if (Encoder().encode(packet, options, counter, batch) != Outcome::ok) return datagrams;
  for (std::size_t i = 0; i < batch.size(); ++i) datagrams.emplace_back(as_text(batch[i]));
  return datagrams;
}

/// The packet, if the last datagram completes it and all before it were held.
inline std::optional<Buffer> decode(const Datagrams& datagrams, const DecodeOptions& options = {}) {
  Decoder decoder(options);
  Decoded decoded{Outcome::pending};
  for (const std::string& datagram : datagrams) {
    if (decoded.outcome != Outcome::pending) return std::nullopt;
    decoded = decoder.decode(as_octets(datagram));
  }
  if (decoded.outcome != Outcome::ok) return std::nullopt;
  return Buffer(decoded.packet.begin(), decoded.packet.end());
}

/// `text` with its first `from` replaced. It throws if there is none.
inline std::string replaced(std::string text, std::string_view from, std::string_view to) {
  return text.replace(text.find(from), from.size(), to);
}

inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

}  // namespace bloat::test
