#pragma once

#include <algorithm>
#include <vector>

#include "bloat/base/bytes.hpp"

namespace bloat {

/// Datagrams that lie back to back in one buffer, so that a run of them can go to the kernel as a
/// single piece. It keeps its memory when cleared. Adding may move the datagrams already there.
class DatagramBatch {
 public:
  [[nodiscard]] std::size_t size() const { return ends_.size(); }
  [[nodiscard]] bool empty() const { return ends_.empty(); }
  [[nodiscard]] Bytes operator[](std::size_t index) const { return run(index, 1); }

  /// `count` datagrams from `first` on, as one piece.
  [[nodiscard]] Bytes run(std::size_t first, std::size_t count) const {
    return Bytes(octets_).subspan(start(first), start(first + count) - start(first));
  }

  /// Octets in all datagrams together.
  [[nodiscard]] std::size_t octets() const { return start(size()); }

  /// Adds a datagram of `length` octets, for the caller to fill.
  MutableBytes add(std::size_t length) {
    const std::size_t begin = octets();
    if (begin + length > octets_.size()) octets_.resize(std::max(begin + length, 2 * begin));
    ends_.push_back(begin + length);
    return MutableBytes(octets_).subspan(begin, length);
  }

  /// Keeps only the first `count` datagrams.
  void truncate(std::size_t count) { ends_.resize(std::min(count, size())); }
  void clear() { ends_.clear(); }

 private:
  [[nodiscard]] std::size_t start(std::size_t index) const {
    return index == 0 ? 0 : ends_[index - 1];
  }

  Buffer octets_;
  std::vector<std::size_t> ends_;
};

}  // namespace bloat
