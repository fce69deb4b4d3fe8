#include "bloat/trace/payload/stream_decoder.hpp"

#include <fmt/core.h>

#include "bloat/trace/payload/dubbo.hpp"
#include "bloat/trace/payload/http.hpp"

namespace bloat::trace {
namespace {

Match match_wrapper(Bytes octets) { return std::max(match_dubbo(octets), match_http(octets)); }

}  // namespace

void StreamDecoder::begin(bool from_syn) {
  position_ = from_syn ? StreamPosition::start : StreamPosition::first_captured;
  is_in_step_ = from_syn;
  has_reported_ = false;
  parser_.reset();
  opening_.clear();
}

void StreamDecoder::data(Bytes octets) {
  // A Dubbo or HTTP signature replaces a parser that has found no value yet.
  if (!is_in_step_ && match_wrapper(octets) == Match::yes) {
    parser_.reset();
    opening_.clear();
  }
  if (parser_) {
    const auto done = feed(octets);
    if (done) return;
    // The segment that this parser refused may still begin a message, so try it again below.
    lose_place(done.error().message());
  }
  opening_.insert(opening_.end(), octets.begin(), octets.end());
  if (match_wrapper(opening_) != Match::maybe) start_parser();
}

void StreamDecoder::start_parser() {
  const Buffer opening = std::exchange(opening_, {});
  if (match_dubbo(opening) == Match::yes) {
    parser_ = make_dubbo_parser();
  } else if (match_http(opening) == Match::yes) {
    parser_ = make_http_parser(format_);
  } else {
    parser_ = make_bare_parser(format_, position_);
  }
  if (const auto done = feed(opening); !done) lose_place(done.error().message());
}

Result<void> StreamDecoder::feed(Bytes octets) {
  const std::size_t known = findings_.values.size();
  auto done = parser_->feed(octets, findings_);
  if (findings_.values.size() > known) {
    is_in_step_ = true;
    has_reported_ = false;
  }
  return done;
}

void StreamDecoder::gap(std::uint64_t size) {
  if (parser_ && parser_->skip(size, findings_)) return;
  is_in_step_ = true;  // So that the gap is named as the cause.
  lose_place(fmt::format("the capture lacks {} octet{}", size, size == 1 ? "" : "s"));
}

void StreamDecoder::end() {
  if (!opening_.empty()) start_parser();
  if (!parser_) return;
  if (const auto done = parser_->end(findings_); !done) return lose_place(done.error().message());
  abandon("the stream ends");
}

void StreamDecoder::abandon(std::string_view reason) {
  if (parser_ && !parser_->is_between_messages()) {
    lose_place(fmt::format("{} inside a message", reason));
  }
  parser_.reset();
}

void StreamDecoder::lose_place(std::string_view cause) {
  if (!std::exchange(has_reported_, true)) {
    findings_.add_problem(fmt::format(
        "payload skipped: {}", is_in_step_ ? cause : "the capture lacks the stream's start"));
  }
  position_ = StreamPosition::unknown;
  is_in_step_ = false;
  parser_.reset();
  opening_.clear();
}

}  // namespace bloat::trace
