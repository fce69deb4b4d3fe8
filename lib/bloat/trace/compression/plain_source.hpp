#pragma once

#include "bloat/stream/input.hpp"
#include "bloat/trace/compression/compression.hpp"

namespace bloat::trace {

/// The content of a file, decompressed if the file's first octets say that it is compressed. It
/// never waits for more of the file while it has something to pass on.
class PlainSource {
 public:
  explicit PlainSource(Source file) : file_(std::move(file)) {}

  /// Fills the start of `room` and says with how many octets. 0 means the end.
  Result<std::size_t> read(MutableBytes room);

  /// Whether read() failed only because the file ends too soon, so that all before is sound.
  [[nodiscard]] bool is_cut_off() const { return is_cut_off_; }

 private:
  Result<void> detect_compression();
  Result<void> read_more();
  Result<std::size_t> decompress(MutableBytes room);

  Source file_;
  Buffer buffer_;
  Bytes unread_;              // The part of buffer_ that is yet to be used.
  std::uint64_t offset_ = 0;  // In the file, of the end of unread_.
  bool has_ended_ = false;
  bool is_cut_off_ = false;
  const Compression* compression_ = nullptr;
  std::unique_ptr<Decompressor> decompressor_;
};

}  // namespace bloat::trace
