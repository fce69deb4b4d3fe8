#include "bloat/trace/compression/plain_source.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace bloat::trace {

Result<std::size_t> PlainSource::read(MutableBytes room) {
  if (buffer_.empty()) {
    if (auto done = detect_compression(); !done) return done.error();
  }
  if (decompressor_) return decompress(room);
  if (unread_.empty()) return has_ended_ ? 0 : file_(room);
  const std::size_t size = std::min(unread_.size(), room.size());
  std::copy_n(unread_.begin(), size, room.begin());
  unread_ = unread_.subspan(size);
  return size;
}

Result<void> PlainSource::detect_compression() {
  buffer_.resize(65'536);
  for (bool is_undecided = true; is_undecided && !has_ended_;) {
    if (auto done = read_more(); !done) return done;
    is_undecided = false;
    for (const Compression* compression : compressions) {
      for (const std::string_view magic : compression->magics) {
        is_undecided |= magic.starts_with(as_text(unread_));
        if (!as_text(unread_).starts_with(magic)) continue;
        compression_ = compression;
        decompressor_ = compression->make_decompressor();
        return {};
      }
    }
  }
  return {};
}

/// Adds to unread_, which is empty or at the start of the buffer.
Result<void> PlainSource::read_more() {
  const auto size = file_(MutableBytes(buffer_).subspan(unread_.size()));
  if (!size) return size.error();
  unread_ = Bytes(buffer_).first(unread_.size() + *size);
  offset_ += *size;
  has_ended_ = *size == 0;
  return {};
}

Result<std::size_t> PlainSource::decompress(MutableBytes room) {
  for (;;) {
    auto size = decompressor_->decompress(unread_, room);
    if (!size) {
      return Error{
          fmt::format("the {} data cannot be read: {}", compression_->name, size.error().cause),
          offset_ - unread_.size()};
    }
    if (*size > 0) return size;
    if (!unread_.empty()) continue;
    if (has_ended_) break;
    if (auto done = read_more(); !done) return done.error();
  }
  if (decompressor_->is_between_frames()) return 0;
  is_cut_off_ = true;
  return Error{fmt::format("the file is truncated: its {} data is cut off", compression_->name),
               offset_};
}

}  // namespace bloat::trace
