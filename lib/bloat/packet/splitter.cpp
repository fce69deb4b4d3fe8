#include "bloat/packet/splitter.hpp"

namespace bloat {
namespace {

/// The field holds the pseudo-header's sum, so summing over it gives the whole checksum.
bool finish_checksum(MutableBytes packet, const Offload& offload) {
  const std::size_t field = offload.checksum_start + offload.checksum_offset;
  if (field + sizeof(std::uint16_t) > packet.size()) return false;
  const std::uint16_t checksum = internet_checksum(packet.subspan(offload.checksum_start));
  // The kernel does not name the protocol, but only UDP has its checksum at this offset.
  const bool is_udp = offload.checksum_offset == udp_field::checksum;
  store<std::uint16_t>(packet, field, is_udp ? checksum_field(Protocol::udp, checksum) : checksum);
  return true;
}

}  // namespace

bool Splitter::start(MutableBytes packet, const Offload& offload, bool has_ethernet) {
  packet_ = packet;
  segment_size_ = 0;
  if (offload.segmentation != Offload::Segmentation::none) {
    has_next_ = start_segments(offload, has_ethernet);
  } else {
    has_next_ = !offload.needs_checksum || finish_checksum(packet, offload);
  }
  return has_next_;
}

bool Splitter::start_segments(const Offload& offload, bool has_ethernet) {
  const std::optional<TcpLayout> layout = TcpLayout::find(packet_, has_ethernet);
  if (!layout || layout->ipv6 != (offload.segmentation == Offload::Segmentation::tcp6) ||
      offload.segment_size == 0 || packet_.size() - layout->tcp > max_ipv4_size) {
    return false;
  }
  layout_ = *layout;
  segment_size_ = offload.segment_size;
  done_ = 0;
  headers_.assign(packet_.data(), packet_.data() + layout_.payload);

  // The kernel's own sum is the better one: it knows the last hop of a source route.
  pseudo_header_ = layout_.pseudo_header(packet_);
  if (offload.needs_checksum) {
    pseudo_header_ = InternetChecksum().add_word(
        load<std::uint16_t>(packet_, layout_.tcp + tcp_field::checksum));
  }
  pseudo_header_.add_word(~(packet_.size() - layout_.tcp));
  return true;
}

std::optional<Bytes> Splitter::next() {
  if (!has_next_) return std::nullopt;
  if (segment_size_ != 0) return cut_segment();
  has_next_ = false;
  return packet_;
}

Bytes Splitter::cut_segment() {
  const std::size_t left = packet_.size() - layout_.payload - done_;
  const MutableBytes segment =
      packet_.subspan(done_, layout_.payload + std::min(left, segment_size_));
  has_next_ = left > segment_size_;
  std::memcpy(segment.data(), headers_.data(), headers_.size());

  if (!layout_.ipv6) {
    const std::size_t id = layout_.ip + ipv4_field::id;
    store<std::uint16_t>(segment, id, load<std::uint16_t>(headers_, id) + done_ / segment_size_);
  }
  layout_.finish_ip_header(segment);

  const MutableBytes tcp = segment.subspan(layout_.tcp);
  store<std::uint32_t>(tcp, tcp_field::sequence,
                       load<std::uint32_t>(tcp, tcp_field::sequence) + done_);
  if (done_ != 0) tcp[tcp_field::flags] &= ~tcp_flag::cwr;
  if (has_next_) tcp[tcp_field::flags] &= ~(tcp_flag::fin | tcp_flag::psh);
  store<std::uint16_t>(tcp, tcp_field::checksum, 0);
  store<std::uint16_t>(tcp, tcp_field::checksum,
                       InternetChecksum(pseudo_header_).add_word(tcp.size()).add(tcp).value());
  done_ += segment_size_;
  return segment;
}

}  // namespace bloat
