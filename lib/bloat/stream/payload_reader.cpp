#include "bloat/stream/payload_reader.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "bloat/stream/refusals.hpp"

namespace bloat {

Result<PayloadReader::Piece> PayloadReader::read(Bytes& input) {
  if (input.empty()) return Piece{};
  if (!chunk_) {
    chunk_ = syntax_(input.front());
    if (!chunk_) {
      return Error{fmt::format("x{:02x} does not begin a chunk of binary data", input[0]), offset_};
    }
    take(input, 1);
    inside_ = true;
  }
  for (const std::uint8_t octet : take(input, chunk_->length_size)) {
    chunk_->length += std::uint64_t{octet} << 8 * --chunk_->length_size;
  }
  if (chunk_->length_size > 0) return Piece{};

  const Bytes octets = take(input, chunk_->length);
  chunk_->length -= octets.size();
  if (chunk_->length == 0) {
    inside_ = !chunk_->last;
    chunk_.reset();
  }
  return Piece{octets, !inside_};
}

Result<void> PayloadReader::finish() const {
  if (inside_) return Error{std::string(refusal::truncated), offset_};
  return {};
}

Bytes PayloadReader::take(Bytes& input, std::uint64_t count) {
  const Bytes taken = input.first(std::min<std::uint64_t>(count, input.size()));
  input = input.subspan(taken.size());
  offset_ += taken.size();
  return taken;
}

}  // namespace bloat
