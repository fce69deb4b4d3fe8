// Where a payload is cut, whatever the framing.
#pragma once

#include <algorithm>
#include <optional>

#include "bloat/codec/encoder.hpp"

namespace bloat::codec {

/// As in RFC 791, cuts fall on multiples of this, and an offset has thirteen bits to count them.
inline constexpr std::size_t fragment_unit = 8;
inline constexpr std::size_t max_fragment_offset = 8191 * fragment_unit;
/// The most fragments of one packet. With min_datagram_size, a sender needs at most 830.
inline constexpr std::size_t max_fragments = 2048;

class Cuts {
 public:
  /// The first fragment has room for `first_room` octets of payload and the others for
  /// `later_room`, which is no less. Nothing if that is too little.
  static std::optional<Cuts> plan(std::size_t size, std::size_t first_room, std::size_t later_room,
                                  bool equal_sizes) {
    Cuts cuts{size, whole_units(first_room), whole_units(later_room)};
    if (cuts.first_ == 0 || size / cuts.first_ + 2 > max_fragments) return std::nullopt;
    if (equal_sizes) {
      // The first header's extra octets count as payload, so that all fragments come out equal.
      const std::size_t more = cuts.later_ - cuts.first_;
      const std::size_t all = size + more;
      const std::size_t count = std::max<std::size_t>(2, (all + cuts.later_ - 1) / cuts.later_);
      cuts.later_ = whole_units((all + count - 1) / count + fragment_unit - 1);
      cuts.first_ = std::max(cuts.later_, more + fragment_unit) - more;
    }
    if (size > max_fragment_offset + later_room) return std::nullopt;
    return cuts;
  }

  /// The size of the piece that starts at `offset`.
  [[nodiscard]] std::size_t piece_at(std::size_t offset) const {
    const std::size_t left = size_ - offset;
    const std::size_t room = offset == 0 ? first_ : later_;
    if (left <= room || offset == max_fragment_offset) return left;
    return std::min(room, max_fragment_offset - offset);
  }

 private:
  Cuts(std::size_t size, std::size_t first, std::size_t later)
      : size_(size), first_(first), later_(later) {}
  static std::size_t whole_units(std::size_t size) { return size - size % fragment_unit; }

  std::size_t size_;
  std::size_t first_;
  std::size_t later_;
};

/// For EncodeOptions::equal_sizes: the size of the batch's last datagram, if one of `size` octets
/// reaches that with little padding, and otherwise `size`.
inline std::size_t matching_size(std::size_t size, const EncodeOptions& options,
                                 const DatagramBatch& batch) {
  constexpr std::size_t most_padding = 48;
  if (!options.equal_sizes || batch.empty()) return size;
  const std::size_t last = batch[batch.size() - 1].size();
  return last >= size && last <= std::min(size + most_padding, options.max_datagram) ? last : size;
}

}  // namespace bloat::codec
