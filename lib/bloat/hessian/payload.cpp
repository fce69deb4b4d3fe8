#include "bloat/hessian/payload.hpp"

#include "bloat/hessian/bytecodes.hpp"

namespace bloat::hessian {

void frame_payload(Bytes piece, bool last, Output& out) {
  while (piece.size() > (last ? max_chunk : 0)) {
    const std::size_t size = std::min(piece.size(), max_chunk);
    out.put<2>('A', size);
    out.append(piece.first(size));
    piece = piece.subspan(size);
  }
  if (!last) return;
  if (piece.size() < 16) {
    out.put(0x20 + piece.size());
  } else if (piece.size() < 1024) {
    out.put<1>(0x34 + (piece.size() >> 8), piece.size());
  } else {
    out.put<2>('B', piece.size());
  }
  out.append(piece);
}

PayloadReader payload_reader() {
  return PayloadReader([](std::uint8_t code) -> std::optional<PayloadReader::Chunk> {
    const Bytecode& form = bytecodes[code];
    if (form.op != Op::binary && form.op != Op::binary_chunk) return std::nullopt;
    return {{form.size, static_cast<std::uint64_t>(form.base), form.op == Op::binary}};
  });
}

}  // namespace bloat::hessian
