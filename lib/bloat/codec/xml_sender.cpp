#include "bloat/codec/xml_sender.hpp"

#include "bloat/codec/fragments.hpp"
#include "bloat/vocabulary/options.hpp"

namespace bloat::codec {

using namespace vocabulary;

namespace {

std::size_t largest_datagram(const EncodeOptions& options) {
  return std::min(options.max_datagram, xml::prolog.view().size() + max_total_length);
}

/// The octets of payload that fit beside a header.
std::size_t room_beside(std::size_t header_size, const EncodeOptions& options) {
  const std::size_t taken = xml::datagram_size(header_size, 0);
  return (std::max(largest_datagram(options), taken) - taken) / 4 * 3;
}

}  // namespace

bool XmlSender::send(Datagram& datagram, const EncodeOptions& options, FragmentCounter& counter,
                     DatagramBatch& out) {
  const Bytes payload = xml::write_ip_payload(datagram, transport_text_);
  if (datagram.transport != Transport::none && payload.size() > max_fragment_offset) return false;
  if (datagram.transport == Transport::tcp && datagram.tcp.words.value > max_tcp_header_words) {
    return false;
  }
  return send_whole(datagram.ip, payload, options, out) ||
         send_fragments(datagram.ip, payload, options, counter, out);
}

bool XmlSender::send_whole(IpHeader& ip, Bytes payload, const EncodeOptions& options,
                           DatagramBatch& out) {
  if (payload.size() > room_beside(0, options)) return false;
  xml::finalize(ip, payload.size(), header_text_);
  const std::size_t size = xml::datagram_size(header_text_.size, payload.size());
  if (size > largest_datagram(options)) return false;
  xml::write_datagram(header_text_, payload, out.add(matching_size(size, options, out)));
  return true;
}

bool XmlSender::send_fragments(IpHeader& ip, Bytes payload, const EncodeOptions& options,
                               FragmentCounter& counter, DatagramBatch& out) {
  if (!options.strict) ip.binary_id = ip.id;
  ip.id = counter.next;
  ip.mf = MoreFragments::more;
  later_ = ip;
  later_.ethernet.reset();
  later_.options.clear();
  std::ranges::copy_if(ip.options, std::back_inserter(later_.options), is_copied);

  // A later header is longer by its offset's digits, and shorter by options that are not copied.
  later_.offset.value = decltype(later_.offset)::max;
  const std::size_t later_header = xml::largest_header_size(later_);
  const std::size_t first_header = std::max(xml::largest_header_size(ip), later_header);
  const std::optional<Cuts> cuts =
      Cuts::plan(payload.size(), room_beside(first_header, options),
                 room_beside(later_header, options), options.equal_sizes);
  if (!cuts || cuts->piece_at(0) == payload.size()) return false;
  ++counter.next;

  const std::size_t first_piece = cuts->piece_at(0);
  const std::size_t fullest =
      std::max(xml::datagram_size(first_header, first_piece),
               xml::datagram_size(later_header, cuts->piece_at(first_piece)));
  const std::size_t equal_size = options.equal_sizes ? matching_size(fullest, options, out) : 0;
  for (std::size_t offset = 0; offset < payload.size();) {
    const Bytes piece = payload.subspan(offset, cuts->piece_at(offset));
    IpHeader& header = offset == 0 ? ip : later_;
    header.offset.value = offset / fragment_unit;
    offset += piece.size();
    header.mf = offset < payload.size() ? MoreFragments::more : MoreFragments::last;
    xml::finalize(header, piece.size(), header_text_);
    const std::size_t size = xml::datagram_size(header_text_.size, piece.size());
    xml::write_datagram(header_text_, piece, out.add(std::max(size, equal_size)));
  }
  return true;
}

}  // namespace bloat::codec
