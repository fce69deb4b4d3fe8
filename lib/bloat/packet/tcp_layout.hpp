// What the Splitter and the Merger both need to know of a TCP segment.
#pragma once

#include <optional>

#include "bloat/packet/ip.hpp"

namespace bloat {

/// Where the headers of a TCP segment begin.
struct TcpLayout {
  bool ipv6 = false;
  std::size_t ip = 0;
  std::size_t tcp = 0;
  std::size_t payload = 0;

  /// Looks behind an Ethernet header and its tags, IPv4 options and IPv6 extension headers.
  /// Returns nothing for a fragment or another protocol, or if a header is cut short.
  static std::optional<TcpLayout> find(Bytes packet, bool has_ethernet);

  /// Makes the IP header's length, and its checksum if it has one, true of `packet`.
  void finish_ip_header(MutableBytes packet) const;

  /// The pseudo-header's sum, by the addresses in the IP header and the size of `packet`.
  [[nodiscard]] InternetChecksum pseudo_header(Bytes packet) const;

  bool operator==(const TcpLayout&) const = default;
};

}  // namespace bloat
