#include "bloat/trace/reader.hpp"

#include <fmt/core.h>

namespace bloat::trace {

Error Reader::cut_off(std::uint64_t whole_packets) {
  cut_off_ = true;
  return Error{fmt::format("the file is truncated: it is cut off in mid-record after {} whole packet{}",
                           whole_packets, whole_packets == 1 ? "" : "s")};
}

Result<void> SizedRecordReader::feed(Bytes piece) {
  pending_.insert(pending_.end(), piece.begin(), piece.end());
  Bytes rest = pending_;
  for (;;) {
    const auto size = read_record(rest);
    if (!size) return Error{size.error().cause, offset_};
    if (*size == 0) break;
    rest = rest.subspan(*size);
    offset_ += *size;
  }
  pending_.erase(pending_.begin(), pending_.end() - std::ssize(rest));
  return {};
}

Result<void> SizedRecordReader::finish() {
  if (offset_ == 0) return Error{"the file is truncated: it ends inside its header"};
  if (pending_.empty()) return {};
  return Error{cut_off(packets_).cause, offset_};
}

Result<void> SizedRecordReader::put(const Record& record) {
  auto done = sink_.put(record);
  if (!std::holds_alternative<Packet>(record)) return done;
  if (!done) return in_packet(done.error());
  ++packets_;
  return {};
}

Error SizedRecordReader::in_packet(const Error& error) const {
  return Error{fmt::format("packet {}: {}", packets_ + 1, error.cause)};
}

}  // namespace bloat::trace
