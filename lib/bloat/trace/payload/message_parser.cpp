#include "bloat/trace/payload/message_parser.hpp"

#include <fmt/core.h>

namespace bloat::trace {

void Findings::add_value(Result<std::string> json) {
  if (!json) return add_problem("a value is not shown: " + json.error().cause);
  if (make_room(json->size())) values.push_back(*std::move(json));
}

void Findings::add_problem(std::string problem) {
  if (make_room(problem.size())) problems.push_back(std::move(problem));
}

bool Findings::make_room(std::size_t octets) {
  if (size > max_size) return false;
  size += 2 * sizeof(std::string) + octets;
  if (size <= max_size) return true;
  problems.push_back(
      fmt::format("values past the limit of {} octets for one packet are not shown", max_size));
  return false;
}

Match match_prefix(Bytes octets, std::string_view signature) {
  if (as_text(octets).starts_with(signature)) return Match::yes;
  return signature.starts_with(as_text(octets)) ? Match::maybe : Match::no;
}

void Body::append(Bytes piece) {
  size_ += piece.size();
  if (lost_ > 0 || size_ > max_message_size) return Buffer().swap(octets_);
  if (size_ > octets_.capacity()) octets_.reserve(std::min(2 * size_, max_message_size));
  octets_.insert(octets_.end(), piece.begin(), piece.end());
}

void Body::lose(std::uint64_t size) { lost_ += size; }

Result<Bytes> Body::octets() const {
  if (lost_ > 0) return Error{fmt::format("the capture lacks {} of its octets", lost_)};
  if (size_ > max_message_size) {
    return Error{fmt::format("it is longer than the limit of {} octets", max_message_size)};
  }
  return Bytes(octets_);
}

Result<std::vector<DecodedValue>> decode_body(Bytes body, ValueFormat format) {
  std::vector<DecodedValue> values;
  const auto done = ValueDecoder::make({format, payload_limits})->feed(body, true, values);
  if (!done) return done.error();
  return values;
}

}  // namespace bloat::trace
