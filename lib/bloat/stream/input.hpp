#pragma once

#include <functional>
#include <optional>

#include "bloat/base/bytes.hpp"
#include "bloat/base/result.hpp"

namespace bloat {

/// Fills the start of `room` and says with how many octets. 0 means the end.
using Source = std::function<Result<std::size_t>(MutableBytes room)>;

/// What a reader reads: octets in memory, which it does not copy, or a window that slides over a
/// Source. The window grows with what has arrived, never with what a length field claims.
class Input {
 public:
  Input(Bytes whole = {}) : rest_(whole), end_offset_(whole.size()) {}
  Input(const Buffer& whole) : Input(Bytes(whole)) {}
  Input(Buffer&& temporary) = delete;
  explicit Input(Source source) : source_(std::move(source)) {}
  Input(Input&&) = default;
  Input& operator=(Input&&) = default;

  /// The part of a stream that begins at `offset`. If more is still to come, a reader that reaches
  /// the end of `part` reports a truncated value, even where a value could end.
  static Input part_of_stream(Bytes part, std::uint64_t offset, bool more_follows);

  /// Whether `count` more octets can be had. It may invalidate earlier spans.
  [[nodiscard]] bool has(std::size_t count) { return count <= rest_.size() || refill(count); }

  /// The octets that have arrived and are not yet taken.
  [[nodiscard]] Bytes window() const { return rest_; }

  /// Consumes `count` octets. Call has(count) first.
  Bytes take(std::size_t count) {
    const Bytes taken = rest_.first(count);
    rest_ = rest_.subspan(count);
    return taken;
  }

  /// How many octets have been taken.
  [[nodiscard]] std::uint64_t offset() const { return end_offset_ - rest_.size(); }

  /// What the Source reported, if that is why the input ended.
  [[nodiscard]] const std::optional<Error>& failure() const { return failure_; }

 private:
  bool refill(std::size_t count);
  void make_room();

  Bytes rest_;
  std::uint64_t end_offset_ = 0;
  Source source_;
  Buffer buffer_;
  std::optional<Error> failure_;
};

}  // namespace bloat
