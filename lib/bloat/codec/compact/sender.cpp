#include "bloat/codec/compact/sender.hpp"

#include "bloat/codec/compact/head.hpp"
#include "bloat/codec/fragments.hpp"

namespace bloat::compact {
namespace {

/// So that a payload is always one chunk, with at most two octets of length.
constexpr std::size_t max_frame_size = 65'535;

/// Pads with spaces, which in JSON-B and JSON-C are not even a value.
void add_padded(Bytes frame, std::size_t size, DatagramBatch& out) {
  const MutableBytes room = out.add(std::max(frame.size(), size));
  std::fill(std::copy(frame.begin(), frame.end(), room.begin()), room.end(), ' ');
}

}  // namespace

Sender::Sender() {
  constexpr std::array<std::uint8_t, 1024> long_payload{};
  const Part longest{UINT16_MAX, codec::max_fragment_offset, true, long_payload};
  for (const Framing framing : {Framing::hessian, Framing::json_b, Framing::json_c}) {
    Overhead& overhead = overheads_[static_cast<std::size_t>(framing)];
    OpenFrame frame(items_, framing, nullptr);
    overhead.opening = frame.size();
    overhead.part =
        std::move(frame).finish(longest).size() - overhead.opening - long_payload.size();
  }
}

Outcome Sender::send(Bytes packet, const EncodeOptions& options, FragmentCounter& counter,
                     DatagramBatch& out) {
  // A link that is too small for the named header fields may still take the packet wrapped.
  const bool sent = send_with_head(describe(packet, options.layer, head_), options, counter, out) ||
                    send_with_head(wrap(packet, options.layer, head_), options, counter, out);
  return sent ? Outcome::ok : Outcome::link_too_small;
}

bool Sender::send_with_head(Bytes payload, const EncodeOptions& options, FragmentCounter& counter,
                            DatagramBatch& out) {
  const std::size_t largest = std::min(options.max_datagram, max_frame_size);
  const Overhead& overhead = overheads_[static_cast<std::size_t>(options.framing)];
  OpenFrame first(items_, options.framing, &head_);
  const std::size_t first_overhead = first.size() + overhead.part;
  if (first_overhead > largest) return false;
  if (first_overhead + payload.size() <= largest) {
    const Bytes frame = std::move(first).finish({.payload = payload});
    add_padded(frame, codec::matching_size(frame.size(), options, out), out);
    return true;
  }

  const std::size_t later_overhead = overhead.opening + overhead.part;
  const auto cuts = codec::Cuts::plan(payload.size(), largest - first_overhead,
                                      largest - later_overhead, options.equal_sizes);
  if (!cuts) return false;
  const std::size_t first_piece = cuts->piece_at(0);
  const std::size_t fullest =
      std::max(first_overhead + first_piece, later_overhead + cuts->piece_at(first_piece));
  const std::size_t size = options.equal_sizes ? codec::matching_size(fullest, options, out) : 0;

  Part part{.packet = counter.next++};
  const auto add_fragment = [&](OpenFrame& frame) {
    part.payload = payload.subspan(part.offset, cuts->piece_at(part.offset));
    part.more = part.offset + part.payload.size() < payload.size();
    add_padded(std::move(frame).finish(part), size, out);
    part.offset += part.payload.size();
  };
  add_fragment(first);
  while (part.more) {
    OpenFrame later(items_, options.framing, nullptr);
    add_fragment(later);
  }
  return true;
}

}  // namespace bloat::compact
