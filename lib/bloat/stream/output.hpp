#pragma once

#include <algorithm>
#include <cstring>
#include <functional>
#include <optional>
#include <utility>

#include "bloat/base/bytes.hpp"
#include "bloat/base/result.hpp"

namespace bloat {

/// Where an Output sends its octets. It must take all of `piece`.
using Sink = std::function<Result<void>(Bytes piece)>;

/// What a writer writes to: memory that grows, or a buffer that empties into a Sink. The first
/// failure, of the Sink or of a value, is kept for flush() to report.
class Output {
 public:
  Output() = default;
  explicit Output(Sink sink) : sink_(std::move(sink)) {}
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;

  /// The next `count` octets, for the caller to fill.
  std::uint8_t* claim(std::size_t count) {
    if (count > static_cast<std::size_t>(end_ - next_)) [[unlikely]] {
      make_room(count);
    }
    return std::exchange(next_, next_ + count);
  }

  void put(std::uint8_t octet) { *claim(1) = octet; }

  /// A tag, then the low `Size` octets of `number`, big-endian.
  template <std::size_t Size>
  void put(std::uint8_t tag, std::uint64_t number) {
    std::uint8_t* const at = claim(1 + Size);
    at[0] = tag;
    [=]<std::size_t... I>(std::index_sequence<I...>) {
      ((at[Size - I] = static_cast<std::uint8_t>(number >> 8 * I)), ...);
    }
    (std::make_index_sequence<Size>());
  }

  void append(Bytes octets) {
    const std::size_t size = octets.size();
    std::uint8_t* const at = claim(size);
    if (size < 8 || size > 16) return static_cast<void>(std::copy_n(octets.data(), size, at));
    // Two overlapping 8-octet copies are quicker than a call to memcpy.
    std::memcpy(at, octets.data(), 8);
    std::memcpy(at + size - 8, octets.data() + size - 8, 8);
  }
  void append(std::string_view text) { append(as_octets(text)); }

  /// What has been written and has not gone to the Sink.
  [[nodiscard]] Bytes octets() const { return {buffer_.data(), next_}; }
  [[nodiscard]] std::string_view text() const { return as_text(octets()); }

  /// Forgets octets() and any failure, and keeps the memory.
  void clear() {
    next_ = buffer_.data();
    failure_.reset();
  }

  void fail(Error error);
  [[nodiscard]] bool ok() const { return !failure_; }

  /// Empties the buffer into the Sink, if there is one, and reports the first failure so far.
  Result<void> flush();

 private:
  [[gnu::cold]] void make_room(std::size_t count);
  void drain();

  Buffer buffer_;
  std::uint8_t* next_ = nullptr;
  std::uint8_t* end_ = nullptr;
  Sink sink_;
  std::optional<Error> failure_;
};

}  // namespace bloat
