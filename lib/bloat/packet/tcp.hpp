// The TCP header (RFC 9293).
#pragma once

#include <optional>

#include "bloat/base/address.hpp"
#include "bloat/base/cursor.hpp"
#include "bloat/packet/protocol.hpp"

namespace bloat {

namespace tcp_field {
inline constexpr std::size_t sequence = 4, acknowledgement = 8, offset = 12, flags = 13,
                             window = 14, checksum = 16, urgent = 18;
}

struct TcpView {
  Bytes segment;

  /// Nothing unless `segment` holds the fixed 20 octets. Its options may be cut: see is_whole().
  static std::optional<TcpView> parse(Bytes segment) {
    return segment.size() < tcp_header_size ? std::nullopt : std::optional(TcpView{segment});
  }

  [[nodiscard]] Port source() const { return Port{word(0)}; }
  [[nodiscard]] Port destination() const { return Port{word(2)}; }
  [[nodiscard]] std::uint32_t sequence() const {
    return load<std::uint32_t>(segment, tcp_field::sequence);
  }
  [[nodiscard]] std::uint32_t acknowledgement() const {
    return load<std::uint32_t>(segment, tcp_field::acknowledgement);
  }
  /// What the data offset says, in octets.
  [[nodiscard]] std::size_t header_size() const {
    return std::size_t{4} * (segment[tcp_field::offset] >> 4);
  }
  [[nodiscard]] std::uint8_t reserved() const { return segment[tcp_field::offset] >> 1 & 7; }
  /// The eight bits of tcp_flag, and AE above them.
  [[nodiscard]] std::uint16_t flags() const { return word(tcp_field::offset) & 0x1ff; }
  [[nodiscard]] bool has(std::uint8_t flag) const { return (flags() & flag) != 0; }
  [[nodiscard]] std::uint16_t window() const { return word(tcp_field::window); }
  [[nodiscard]] std::uint16_t checksum() const { return word(tcp_field::checksum); }
  [[nodiscard]] std::uint16_t urgent() const { return word(tcp_field::urgent); }

  /// Whether the data offset is valid, and the segment holds all the options that it announces.
  [[nodiscard]] bool is_whole() const { return header_size() == options_end(); }
  /// As much of the options as the segment holds.
  [[nodiscard]] Bytes options() const {
    return segment.first(options_end()).subspan(tcp_header_size);
  }
  [[nodiscard]] Bytes payload() const { return segment.subspan(options_end()); }

 private:
  [[nodiscard]] std::uint16_t word(std::size_t at) const {
    return load<std::uint16_t>(segment, at);
  }
  [[nodiscard]] std::size_t options_end() const {
    return std::clamp(header_size(), tcp_header_size, segment.size());
  }
};

}  // namespace bloat
