#include "bloat/codec/dense/assembly.hpp"

#include <utility>

namespace bloat::dense {
namespace {

/// More than the pieces of the largest packet in the smallest frames can leave.
constexpr std::size_t max_stretches = 160;

constexpr std::size_t divide_up(std::size_t a, std::size_t b) { return (a + b - 1) / b; }

/// Turns the run's header, at the start of `packet`, into that of its segments from `first` on.
void advance_header(MutableBytes packet, const Run& run, std::size_t first, bool ends_run) {
  const TcpLayout& layout = run.layout;
  if (!layout.ipv6) {
    const std::size_t id = layout.ip + ipv4_field::id;
    store<std::uint16_t>(packet, id, load<std::uint16_t>(packet, id) + first);
  }
  layout.finish_ip_header(packet);
  const MutableBytes tcp = packet.subspan(layout.tcp);
  store<std::uint32_t>(tcp, tcp_field::sequence,
                       load<std::uint32_t>(tcp, tcp_field::sequence) + first * run.segment_size);
  if (first != 0) tcp[tcp_field::flags] &= ~tcp_flag::cwr;
  if (!ends_run) tcp[tcp_field::flags] &= ~(tcp_flag::fin | tcp_flag::psh);
}

/// Finishes the checksum of one segment, or leaves those of several to whoever splits them.
Offload finish_segments(MutableBytes packet, const Run& run, std::size_t count) {
  const TcpLayout& layout = run.layout;
  const MutableBytes tcp = packet.subspan(layout.tcp);
  InternetChecksum sum = layout.pseudo_header(packet);
  store<std::uint16_t>(tcp, tcp_field::checksum, 0);
  store<std::uint16_t>(tcp, tcp_field::checksum, count == 1 ? sum.add(tcp).value() : sum.sum());
  if (count == 1) return {};
  return {.segmentation = layout.ipv6 ? Offload::Segmentation::tcp6 : Offload::Segmentation::tcp4,
          .segment_size = static_cast<std::uint16_t>(run.segment_size),
          .header_size = static_cast<std::uint16_t>(layout.payload),
          .needs_checksum = true,
          .checksum_start = static_cast<std::uint16_t>(layout.tcp),
          .checksum_offset = tcp_field::checksum};
}

}  // namespace

void Assembly::reset(SenderId sender, Layer layer) {
  sender_ = sender;
  layer_ = layer;
  run_.reset();
  size_.reset();
  held_.clear();
  ready_ = {};
}

bool Assembly::complete() const {
  return held_.size() == 1 && held_[0].begin == 0 && held_[0].end == size_;
}

Outcome Assembly::add(const Item& item, Sink& sink) {
  const Place place = item.place.value_or(Place{.last = true});
  const Range piece{place.offset, place.offset + item.data.size()};
  const auto next = std::ranges::upper_bound(held_, piece.begin, {}, &Range::end);
  if (next != held_.end() && next->begin < piece.end) {
    const bool is_copy =
        next->begin <= piece.begin && piece.end <= next->end &&
        std::ranges::equal(item.data,
                           Bytes(space_).subspan(max_header_size + piece.begin, item.data.size()));
    return is_copy ? Outcome::duplicate_fragment : Outcome::bad_fragment;
  }
  if (contradicts(item, piece, place.last)) return Outcome::bad_fragment;

  // In libstdc++ 12, std::ranges::copy would copy octet by octet.
  std::copy(item.data.begin(), item.data.end(),
            at_least(space_, max_header_size + piece.end).last(item.data.size()).begin());
  if (place.last) size_ = piece.end;
  const Range stretch = insert(next, piece);
  if (run_) {
    mark_ready(piece, stretch, sink);
  } else if (item.run) {
    run_ = item.run;
    for (const Range held : held_) mark_ready(held, held, sink);
  } else if (complete()) {
    ready_ = {0, 1};
  }
  return Outcome::ok;
}

bool Assembly::contradicts(const Item& item, Range piece, bool last) const {
  const std::size_t end = held_.empty() ? piece.end : std::max(piece.end, held_.back().end);
  const std::optional<Run>& run = run_ ? run_ : item.run;
  return (last && end != piece.end) || (size_ && end != *size_) || (item.run && item.run != run) ||
         (run && run->layout.payload + end > max_run_size) || held_.size() == max_stretches;
}

Assembly::Range Assembly::insert(std::vector<Range>::iterator next, Range piece) {
  if (next != held_.end() && next->begin == piece.end) {
    piece.end = next->end;
    next = held_.erase(next);
  }
  if (next == held_.begin() || std::prev(next)->end != piece.begin) {
    return *held_.insert(next, piece);
  }
  std::prev(next)->end = piece.end;
  return *std::prev(next);
}

void Assembly::mark_ready(Range piece, Range stretch, Sink& sink) {
  // These are the segments that touch the piece and lie within the stretch.
  const std::size_t size = run_->segment_size;
  const std::size_t stretch_end =
      stretch.end == size_ ? divide_up(stretch.end, size) : stretch.end / size;
  Range segments{std::max(piece.begin / size, divide_up(stretch.begin, size)),
                 std::min(divide_up(piece.end, size), stretch_end)};
  if (size_ == 0U) segments = {0, 1};  // A segment without payload.
  if (segments.begin >= segments.end) return;
  if (segments.begin != ready_.end) {
    deliver(sink);
    ready_.begin = segments.begin;
  }
  ready_.end = segments.end;
}

void Assembly::deliver(Sink& sink) {
  Range segments = std::exchange(ready_, {});
  if (segments.begin == segments.end) return;
  if (!run_) {
    return sink.take({sender_, layer_, Bytes(space_).subspan(max_header_size, held_[0].end)});
  }
  // Devices differ in what they make of CWR in merged segments, so that segment goes alone.
  const std::uint8_t flags = run_->header.octets()[run_->layout.tcp + tcp_field::flags];
  if (segments.begin == 0 && segments.end > 1 && (flags & tcp_flag::cwr) != 0) {
    deliver_segments(*run_, {0, ++segments.begin}, sink);
  }
  deliver_segments(*run_, segments, sink);
}

void Assembly::deliver_segments(const Run& run, Range segments, Sink& sink) {
  const Bytes header = run.header.octets();
  const std::size_t begin = segments.begin * run.segment_size;
  const std::size_t end = std::min(segments.end * run.segment_size, size_.value_or(max_run_size));
  const MutableBytes packet = MutableBytes(space_).subspan(max_header_size + begin - header.size(),
                                                           header.size() + end - begin);
  // The header lies over the end of earlier segments, which may still wait for a piece.
  std::array<std::uint8_t, max_header_size> covered;
  std::memcpy(covered.data(), packet.data(), header.size());
  std::memcpy(packet.data(), header.data(), header.size());
  advance_header(packet, run, segments.begin, end == size_);
  const std::size_t count = segments.end - segments.begin;
  sink.take({sender_, layer_, packet, finish_segments(packet, run, count), count});
  std::memcpy(packet.data(), covered.data(), header.size());
}

}  // namespace bloat::dense
