#pragma once

#include <utility>

#include "bloat/trace/payload/bare_values.hpp"
#include "bloat/trace/payload/tcp_reassembler.hpp"

namespace bloat::trace {

/// Finds the values in one direction of a connection. It picks the parser by the first octets:
/// Dubbo, HTTP or bare values. When that parser loses its place, it picks again at each following
/// segment. It never looks inside a segment, where a message might be quoted as data.
class StreamDecoder final : public StreamSink {
 public:
  explicit StreamDecoder(ValueFormat format) : format_(format) {}

  void begin(bool from_syn) override;
  void data(Bytes octets) override;
  void gap(std::uint64_t size) override;
  void end() override;
  /// Reports a message that is still open, for when no more of the stream will be seen.
  void abandon(std::string_view reason);

  /// What has been found since the last call.
  Findings take_findings() { return std::exchange(findings_, {}); }
  /// About how many octets of memory it holds.
  [[nodiscard]] std::size_t memory() const { return parser_ ? parser_->memory() : 0; }

 private:
  void start_parser();
  Result<void> feed(Bytes octets);
  void lose_place(std::string_view cause);

  ValueFormat format_;
  StreamPosition position_ = StreamPosition::start;
  Buffer opening_;  // Octets that are too few to pick a parser by.
  std::unique_ptr<MessageParser> parser_;
  bool is_in_step_ = false;    // The parser began at the stream's start, or has found a value.
  bool has_reported_ = false;  // The user knows that octets are being skipped.
  Findings findings_;
};

}  // namespace bloat::trace
