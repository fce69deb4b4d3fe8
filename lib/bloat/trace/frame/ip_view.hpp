// IP packets as captures hold them: cut by the snap length, padded, or not yet segmented.
#pragma once

#include <optional>
#include <string>

#include "bloat/packet/ip.hpp"
#include "bloat/trace/frame/link.hpp"

namespace bloat::trace {

inline constexpr Protocol no_next_header{59};

struct IpView {
  bool is_ipv6 = false;
  Bytes header;  ///< With options or extension headers.
  Bytes source;
  Bytes destination;
  Protocol protocol{};              ///< Of the payload.
  Bytes payload;                    ///< As much as was captured.
  std::size_t payload_length = 0;   ///< As it was sent.
  Bytes trailer;                    ///< What follows the packet in its frame.
  std::size_t fragment_offset = 0;  ///< In octets.
  bool more_fragments = false;

  [[nodiscard]] bool is_fragment() const { return more_fragments || fragment_offset != 0; }
  /// As much of it as was captured, without the trailer.
  [[nodiscard]] Bytes packet() const { return {header.data(), header.size() + payload.size()}; }
  /// Whether the payload begins with at least `size` octets of a header of `which` protocol.
  [[nodiscard]] bool starts_with(Protocol which, std::size_t size) const {
    return protocol == which && fragment_offset == 0 && payload.size() >= size;
  }
  [[nodiscard]] bool has_ports() const {
    return starts_with(Protocol::tcp, 4) || starts_with(Protocol::udp, 4);
  }
};

/// Nothing unless the frame holds a whole IP header. `missing` octets were cut off its end.
std::optional<IpView> view_ip(const LinkFrame& link, std::size_t missing = 0);

/// What a TCP header of at least 13 octets says of its own size.
inline std::size_t stated_tcp_header_size(Bytes segment) {
  return (segment[12] >> 4) * std::size_t{4};
}

/// An address of 4 or 16 octets in its usual form.
void append_address(std::string& out, Bytes address);

}  // namespace bloat::trace
