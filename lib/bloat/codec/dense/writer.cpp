#include "bloat/codec/dense/writer.hpp"

#include "bloat/codec/compact/head.hpp"
#include "bloat/codec/dense/values.hpp"

namespace bloat::dense {
namespace {

/// A first piece of fewer octets would save less than its number and offset cost.
constexpr std::size_t min_first_piece = 24;
/// The most that a piece takes beside its description and data: number, offset, `true` and head.
constexpr std::size_t max_piece_overhead = 3 + 3 + 1 + long_binary_head_size;
constexpr std::size_t crc_offset = frame_start.size() + 1;

std::optional<TcpLayout> find_run_layout(Bytes packet, Layer layer) {
  const std::optional<TcpLayout> layout = TcpLayout::find(packet, layer == Layer::ethernet);
  if (!layout || layout->payload > max_header_size || packet.size() > max_run_size) return {};
  return layout;
}

/// Whether the reader, which computes the IP header's length and checksum, would get these.
bool ip_header_is_as_computed(Bytes packet, const TcpLayout& layout) {
  const Bytes ip = packet.subspan(layout.ip);
  if (layout.ipv6) {
    return load<std::uint16_t>(ip, ipv6_field::payload_length) == ip.size() - ipv6_header_size;
  }
  return load<std::uint16_t>(ip, ipv4_field::total_length) == ip.size() &&
         internet_checksum(ip.first(layout.tcp - layout.ip)) == 0 &&
         load<std::uint16_t>(ip, ipv4_field::checksum) != 0xffff;
}

bool tcp_checksum_is_as_computed(Bytes packet, const TcpLayout& layout) {
  const Bytes tcp = packet.subspan(layout.tcp);
  return layout.pseudo_header(packet).add(tcp).value() == 0 &&
         load<std::uint16_t>(tcp, tcp_field::checksum) != 0xffff;
}

/// Whether finishing the checksum as `offload` asks would give the one that the reader computes.
bool leaves_tcp_checksum(Bytes packet, const Offload& offload, const TcpLayout& layout) {
  return offload.needs_checksum && offload.checksum_start == layout.tcp &&
         offload.checksum_offset == tcp_field::checksum &&
         load<std::uint16_t>(packet, layout.tcp + tcp_field::checksum) ==
             layout.pseudo_header(packet).sum();
}

}  // namespace

Writer::Writer(const WriteOptions& options, Counter& counter, DatagramBatch& out)
    : options_(options),
      max_frame_(std::min(options.max_frame, hessian::max_chunk)),
      counter_(counter),
      out_(out) {}

Outcome Writer::add(Bytes packet) {
  if (packet.size() > max_packet_size) return Outcome::too_large;
  if (max_frame_ < min_frame_size) return Outcome::link_too_small;
  const std::optional<TcpLayout> layout = find_run_layout(packet, options_.layer);
  if (layout && ip_header_is_as_computed(packet, *layout) &&
      tcp_checksum_is_as_computed(packet, *layout)) {
    const Header header(packet, *layout);
    write({.header = &header, .data = packet.subspan(layout->payload)});
  } else {
    write({.data = packet});
  }
  return Outcome::ok;
}

bool Writer::add_run(Bytes packet, const Offload& offload) {
  using enum Offload::Segmentation;
  const std::optional<TcpLayout> layout = find_run_layout(packet, options_.layer);
  if (max_frame_ < min_frame_size || !layout || !leaves_tcp_checksum(packet, offload, *layout)) {
    return false;
  }
  const bool is_fit = offload.segmentation == none
                          ? ip_header_is_as_computed(packet, *layout)
                          : offload.segmentation == (layout->ipv6 ? tcp6 : tcp4) &&
                                offload.segment_size >= min_segment_size;
  if (!is_fit) return false;

  const Header header(packet, *layout);
  const Bytes payload = packet.subspan(layout->payload);
  const bool has_several = offload.segmentation != none && payload.size() > offload.segment_size;
  write({&header, has_several ? offload.segment_size : 0U, payload});
  return true;
}

void Writer::finish() {
  if (frame_.size() != 0) close_frame(false);
}

void Writer::write(const Item& item) {
  if (frame_.size() == 0) open_frame();
  Description description;
  describe(item, description);
  if (write_whole(item, description)) return;
  if (room() < description.size + max_piece_overhead + min_first_piece) {
    close_frame(options_.equal_sizes);
    open_frame();
    describe(item, description);
    if (write_whole(item, description)) return;
  }
  write_pieces(item, description);
}

bool Writer::write_whole(const Item& item, const Description& description) {
  const std::size_t size = item.data.size();
  if (description.size + binary_head_size(size) + size > room()) return false;
  write_description(item, description);
  write_binary(frame_, item.data);
  return true;
}

void Writer::write_pieces(const Item& item, Description description) {
  const std::uint32_t number = counter_.next++ % number_range;
  // A run has its header again at its end, so that no one frame is needed by all its segments.
  bool owes_header = item.segment_size != 0;
  for (std::size_t offset = 0;;) {
    const Bytes rest = item.data.subspan(offset);
    const std::size_t overhead = int_size(number) + int_size(offset) + long_binary_head_size;
    if (offset != 0) {
      description.size = 0;
      if (owes_header && overhead + rest.size() <= room()) {
        describe(item, description);
        owes_header = false;
      }
    }
    const std::size_t space = room() - description.size - overhead;
    const bool is_last = rest.size() + sizeof code::yes <= space;
    const Bytes piece = is_last ? rest : rest.first(std::min(space, rest.size() - 1));

    write_description(item, description);
    write_int(frame_, number);
    write_int(frame_, offset);
    if (is_last) frame_.write<std::uint8_t>(code::yes);
    write_long_binary_head(frame_, piece.size());
    frame_.append(piece);
    if (is_last) return;
    offset += piece.size();
    close_frame(options_.equal_sizes);
    open_frame();
  }
}

void Writer::describe(const Item& item, Description& description) const {
  if (item.header == nullptr) return;
  WriteCursor out(description.octets);
  out.write<std::uint8_t>(code::list_of(item.segment_size == 0 ? 1 : 2));
  Header::ShortForm short_form;
  write_binary(out, item.header->shorten(previous_, short_form));
  if (item.segment_size != 0) write_int(out, item.segment_size);
  description.size = out.size();
}

void Writer::write_description(const Item& item, const Description& description) {
  if (description.size == 0) return;
  frame_.append(Bytes(description.octets).first(description.size));
  previous_ = *item.header;
}

void Writer::open_frame() {
  frame_ = WriteCursor(out_.add(max_frame_));
  previous_ = {};
  frame_.append(frame_start);
  if (options_.crc) {
    frame_.write<std::uint8_t>(code::four_octet_long);
    frame_.take(sizeof(std::uint32_t));
  }
  if (options_.layer == Layer::ethernet) frame_.write<std::uint8_t>(code::yes);
}

void Writer::close_frame(bool padded) {
  frame_.write<std::uint8_t>(code::end);
  if (options_.crc) {
    const Bytes covered = frame_.written().subspan(crc_offset + sizeof(std::uint32_t));
    store<std::uint32_t>(frame_.written(), crc_offset, compact::crc_of(covered));
  }
  if (padded) std::ranges::fill(frame_.take(max_frame_ - frame_.size()), ' ');
  // A batch keeps its memory as it is, so this only moves the frame's end.
  out_.truncate(out_.size() - 1);
  out_.add(frame_.size());
  frame_ = WriteCursor({});
}

}  // namespace bloat::dense
