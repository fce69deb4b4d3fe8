// Canonical text from the vocabulary's structs. To finalize a header is to fill in its lengths,
// padding and checksum, which all describe that text.
#pragma once

#include "bloat/xml/markup.hpp"

namespace bloat::xml {

/// The canonical text of one header. The largest has 40 options and takes about 2,500 octets.
struct HeaderText {
  [[nodiscard]] std::string_view view() const { return {chars.data(), size}; }

  std::array<char, 4096> chars;
  std::size_t size = 0;
};

/// Finalizes `header` for a payload of so many binary octets, and writes it.
void finalize(vocabulary::IpHeader& header, std::size_t payload_size, HeaderText& out);

/// The most that `header` can take once it is finalized.
std::size_t largest_header_size(const vocabulary::IpHeader& header);

/// The size of a datagram, with its prolog.
constexpr std::size_t datagram_size(std::size_t header_size, std::size_t payload_size) {
  return prolog.view().size() + header_size + Envelope<vocabulary::IpHeader>::size(payload_size);
}

/// Writes a datagram at the start of `out`, which has at least datagram_size(), and spaces behind.
void write_datagram(const HeaderText& header, Bytes payload, MutableBytes out);

/// What the `ip` element carries: the payload itself, or else the tcp or udp element around it,
/// finalized and written into `space`. The IP header must have its addresses.
Bytes write_ip_payload(vocabulary::Datagram& datagram, Buffer& space);

/// Finalizes both headers, for those who write them in another form. `space` is for scratch.
void finalize(vocabulary::Datagram& datagram, Buffer& space);

/// The sum of a TCP or UDP element's start tag and the pseudo-header that follows it.
template <class Header>
InternetChecksum sum_of_opening(const vocabulary::PseudoHeader<Header>& pseudo_header);

}  // namespace bloat::xml
