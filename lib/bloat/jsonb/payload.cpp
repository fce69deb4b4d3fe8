#include "bloat/jsonb/payload.hpp"

#include "bloat/jsonb/tags.hpp"

namespace bloat::jsonb {

void frame_payload(Bytes piece, bool last, Output& out) {
  if (piece.empty() && !last) return;
  tag::put(out, last ? tag::data : tag::data_chunk, piece.size());
  out.append(piece);
}

PayloadReader payload_reader() {
  return PayloadReader([](std::uint8_t first) -> std::optional<PayloadReader::Chunk> {
    if (!tag::is_data(first)) return std::nullopt;
    return {{tag::number_size(first), 0, tag::is_last_chunk(first)}};
  });
}

}  // namespace bloat::jsonb
