#pragma once

#include <functional>

#include "bloat/stream/input.hpp"
#include "bloat/trace/record.hpp"

namespace bloat::trace {

/// Follows each message about a stale length or checksum.
inline constexpr std::string_view no_verify_advice = " (edited by hand? use --no-verify)";

struct ReadOptions {
  /// Refuse stale lengths and checksums. Otherwise they are computed anew.
  bool verify = true;
  /// Hold the ip, tcp and udp elements of an XML trace to the RFC's own DTD.
  bool strict = false;
  /// If set, it is told of each fault in a record, and reading goes on with the next.
  std::function<void(const Error&)> report = {};
  /// If set, it is told of what a reader leaves out or mends in order to go on.
  std::function<void(const Error&)> warn = {};
};

/// Stands between the reader of a file and a Sink. It counts the packets, so that errors can name
/// them. Readers never call Sink::finish().
class Intake {
 public:
  explicit Intake(Sink& sink, ReadOptions options = {})
      : sink_(sink), options_(std::move(options)) {}

  Result<void> put(const Record& record);
  /// In place of put(), for a packet that cannot be read. Succeeds if faults are only reported.
  Result<void> refuse_packet(std::span<const Error> faults);
  /// `error` with the number of the packet that is being read.
  [[nodiscard]] Error in_packet(Error error) const;
  /// Passes on the first few warnings of a file.
  void warn(std::string cause);
  /// The error for a file that ends in mid-record.
  Error cut_off();

  [[nodiscard]] const ReadOptions& options() const { return options_; }
  [[nodiscard]] std::uint64_t packets() const { return packets_; }
  /// Whether reading failed only because the file ends in mid-record, so that all before is sound.
  [[nodiscard]] bool is_cut_off() const { return cut_off_; }

 private:
  Sink& sink_;
  ReadOptions options_;
  std::uint64_t packets_ = 0;
  unsigned warnings_ = 0;
  bool cut_off_ = false;
};

/// Reads a binary file of records that each state their size near their start. `read_record` is
/// given what has arrived. It returns the size of the record there, or 0 if that is not yet whole.
Result<void> read_sized_records(Input& input, Intake& intake,
                                const std::function<Result<std::size_t>(Bytes)>& read_record);

}  // namespace bloat::trace
