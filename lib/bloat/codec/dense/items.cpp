#include "bloat/codec/dense/items.hpp"

#include "bloat/codec/compact/head.hpp"
#include "bloat/codec/dense/values.hpp"

namespace bloat::dense {
namespace {

using hessian::Op;

/// `previous` is the frame's last header so far, and becomes this one.
std::optional<Run> read_run(ValueReader& in, bool has_segment_size, Layer layer, Header& previous) {
  const std::optional<Header> header = Header::expand(in.binary(), previous);
  if (!header) return std::nullopt;
  const auto layout = TcpLayout::find(header->octets(), layer == Layer::ethernet);
  if (!layout || layout->payload != header->octets().size()) return std::nullopt;
  previous = *header;
  return Run{*header, *layout,
             has_segment_size ? in.integer(min_segment_size, max_run_size) : max_run_size};
}

bool read_item(ValueReader& in, Layer layer, Header& previous, Item& item) {
  if (const bool has_segment_size = in.skip(code::list_of(2));
      has_segment_size || in.skip(code::list_of(1))) {
    item.run = read_run(in, has_segment_size, layer, previous);
    if (!item.run) return false;
  }
  if (in.next_is(Op::int32)) {
    item.place = {.number = in.integer(0, number_range - 1),
                  .offset = in.integer(0, max_packet_size),
                  .last = in.skip(code::yes)};
  }
  item.data = in.binary();
  const std::size_t end = item.data.size() + (item.place ? item.place->offset : 0);
  const std::size_t most = item.run ? max_run_size - item.run->layout.payload : max_packet_size;
  return in.ok() && end <= most && !(item.place && item.data.empty());
}

}  // namespace

Outcome read_items(Bytes frame, bool verify, Items& out) {
  out.list.clear();
  if (!is_frame(frame)) return Outcome::not_bloat;
  ValueReader in(frame.subspan(frame_start.size()));
  std::optional<std::uint32_t> crc;
  if (in.next_is(Op::int64)) crc = static_cast<std::uint32_t>(in.head(Op::int64));
  const Bytes after_crc = in.rest();
  out.layer = in.skip(code::yes) ? Layer::ethernet : Layer::ip;

  for (Header previous; !in.skip(code::end);) {
    if (!read_item(in, out.layer, previous, out.list.emplace_back())) {
      return in.truncated() ? Outcome::truncated : Outcome::malformed;
    }
  }
  if (out.list.empty()) return Outcome::malformed;
  const Bytes covered = after_crc.first(after_crc.size() - in.rest().size());
  return verify && crc && *crc != compact::crc_of(covered) ? Outcome::bad_checksum : Outcome::ok;
}

}  // namespace bloat::dense
