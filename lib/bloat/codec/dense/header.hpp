// The header of a run, and its short form: the octets in which it differs from another header.
#pragma once

#include <optional>

#include "bloat/codec/dense/frame.hpp"
#include "bloat/packet/tcp_layout.hpp"

namespace bloat::dense {

/// A packet's headers up to its TCP payload. The IP length and both checksums are zero, since the
/// reader computes them for each segment.
class Header {
 public:
  /// No header: what the first in a frame follows.
  Header() = default;
  /// `layout.payload` is at most max_header_size.
  Header(Bytes packet, const TcpLayout& layout);

  [[nodiscard]] Bytes octets() const { return Bytes(octets_).first(size_); }
  bool operator==(const Header&) const = default;

  /// The size, a bit for each octet, and the octets.
  using ShortForm = std::array<std::uint8_t, 1 + max_header_size / 8 + max_header_size>;

  /// `previous` is the header before this one in the same frame. Returns the used part of `out`.
  Bytes shorten(const Header& previous, ShortForm& out) const;
  /// The reverse. Nothing if `short_form` is malformed.
  static std::optional<Header> expand(Bytes short_form, const Header& previous);

 private:
  /// What a header of `size` octets is compared with.
  static Header base_for(std::size_t size, const Header& previous);

  std::array<std::uint8_t, max_header_size> octets_{};
  std::size_t size_ = 0;
};

}  // namespace bloat::dense
