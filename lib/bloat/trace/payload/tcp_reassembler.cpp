#include "bloat/trace/payload/tcp_reassembler.hpp"

#include <utility>

namespace bloat::trace {
namespace {

/// The memory counted for a waiting segment beside its data. It bounds the number of tiny ones.
constexpr std::size_t segment_overhead = 128;
/// How far the start of a stream without a SYN can move back.
constexpr std::int64_t max_opening_size = 64 << 10;
/// A segment this far behind is no retransmission: the ports have been reused.
constexpr std::int64_t max_retransmission_distance = 64 << 20;

}  // namespace

TcpReassembler::Position TcpReassembler::position_of(std::uint32_t sequence) const {
  return next_ + static_cast<std::int32_t>(sequence - static_cast<std::uint32_t>(next_));
}

void TcpReassembler::put(const TcpSegment& segment, StreamSink& sink) {
  const Position before = next_;
  if (waiting_.empty()) waiting_since_ = segment.second;
  if (!segment.data.empty() || segment.missing > 0 || segment.syn || segment.fin) {
    find_start(segment, sink);
    const Position position = position_of(segment.sequence + (segment.syn ? 1 : 0));
    if (position <= next_) {
      pass_on(position, segment.data, segment.missing, segment.fin, sink);
      pass_waiting(sink);
    } else if (!is_closed_) {
      hold(position, {{segment.data.begin(), segment.data.end()}, segment.missing, segment.fin});
    }
  }
  if (next_ != before) waiting_since_ = segment.second;
  const bool is_overdue = segment.second > waiting_since_ + max_waiting_seconds;
  while (!waiting_.empty() && (is_overdue || waiting_size_ > max_waiting_octets ||
                               acknowledged_ >= waiting_.begin()->first)) {
    skip_hole(sink);
  }
}

/// Begins the stream, or begins it again, if `segment` calls for that.
void TcpReassembler::find_start(const TcpSegment& segment, StreamSink& sink) {
  const Position position = position_of(segment.sequence + (segment.syn ? 1 : 0));
  const bool was_overtaken = start_ && !is_start_fixed_ && position >= *start_ - max_opening_size &&
                             (segment.syn ? position <= *start_ : position < *start_);
  if (was_overtaken) {
    for (auto& [at, piece] : opening_) hold(at, std::move(piece));
    opening_.clear();
    opening_size_ = 0;
    is_closed_ = false;
  } else if (!start_ || position < next_ - max_retransmission_distance ||
             (segment.syn && (position > *start_ || position < *start_ - max_opening_size ||
                              (position != *start_ && has_syn_)))) {
    flush(sink);
    *this = {};
  } else {
    return;
  }
  start_ = next_ = position;
  is_start_fixed_ = has_syn_ = segment.syn;
  waiting_since_ = segment.second;
  sink.begin(segment.syn);
}

void TcpReassembler::acknowledge(std::uint32_t sequence) {
  if (start_) acknowledged_ = position_of(sequence);
}

void TcpReassembler::fix_start() {
  is_start_fixed_ = true;
  opening_.clear();
  opening_size_ = 0;
}

void TcpReassembler::flush(StreamSink& sink) {
  while (!waiting_.empty()) skip_hole(sink);
}

void TcpReassembler::hold(Position position, Piece piece) {
  const auto [entry, is_new] = waiting_.try_emplace(position);
  Piece& held = entry->second;
  if (is_new) {
    waiting_size_ += segment_overhead;
  } else if (piece.data.size() < held.data.size() + (piece.fin ? 0 : 1)) {
    return;
  }
  waiting_size_ += piece.data.size() - held.data.size();
  held = std::move(piece);
}

/// `position` is not beyond next_. Passes on the part of the segment that is new.
void TcpReassembler::pass_on(Position position, Bytes data, std::size_t missing, bool fin,
                             StreamSink& sink) {
  const Position data_end = position + std::ssize(data);
  const Position end = data_end + static_cast<Position>(missing);
  if (is_closed_ || end < next_ || (end == next_ && !fin)) return;
  if (!is_start_fixed_) {
    opening_.try_emplace(position, Piece{{data.begin(), data.end()}, missing, fin});
    opening_size_ += segment_overhead + data.size();
    if (std::cmp_greater(opening_size_, max_opening_size)) fix_start();
  }
  if (data_end > next_) sink.data(data.last(data_end - std::exchange(next_, data_end)));
  if (end > next_) sink.gap(end - std::exchange(next_, end));
  is_closed_ = fin;
  if (fin) sink.end();
}

void TcpReassembler::pass_waiting(StreamSink& sink) {
  while (!waiting_.empty() && (is_closed_ || waiting_.begin()->first <= next_)) {
    const auto node = waiting_.extract(waiting_.begin());
    const Piece& piece = node.mapped();
    waiting_size_ -= segment_overhead + piece.data.size();
    pass_on(node.key(), piece.data, piece.missing, piece.fin, sink);
  }
}

void TcpReassembler::skip_hole(StreamSink& sink) {
  fix_start();
  const Position resume_at = waiting_.begin()->first;
  sink.gap(resume_at - std::exchange(next_, resume_at));
  pass_waiting(sink);
}

}  // namespace bloat::trace
