// What fold() and unfold() share.
#pragma once

#include "bloat/trace/frame/unfolded.hpp"

namespace bloat::trace {

/// Without options.
constexpr std::size_t fixed_header_size(vocabulary::Transport transport) {
  if (transport == vocabulary::Transport::none) return 0;
  return transport == vocabulary::Transport::tcp ? tcp_header_size : udp_header_size;
}

struct FoldedHeaders {
  using Octets = vocabulary::List<std::uint8_t, 128>;
  Octets network;  ///< Without IPv6's extension headers.
  Octets transport;
};

/// The part of fold() that makes the IP header and the TCP or UDP header.
void fold_headers(Unfolded& unfolded, FoldedHeaders& out);

}  // namespace bloat::trace
