#pragma once

#include "bloat/trace/record.hpp"

namespace bloat::trace {

/// Takes a file in pieces of any size and gives its records to a Sink as they become whole. It never
/// calls Sink::finish(). After an error it must not be used again.
class Reader {
 public:
  virtual ~Reader() = default;
  virtual Result<void> feed(Bytes piece) = 0;
  /// The file ends here.
  virtual Result<void> finish() = 0;

  /// Whether finish() failed only because the file ends in mid-record, so that all before is sound.
  [[nodiscard]] virtual bool is_cut_off() const { return cut_off_; }

 protected:
  /// The error for that case.
  Error cut_off(std::uint64_t whole_packets);

 private:
  bool cut_off_ = false;
};

/// A Reader for a binary file of records that each state their size near their start.
class SizedRecordReader : public Reader {
 public:
  Result<void> feed(Bytes piece) final;
  Result<void> finish() final;

 protected:
  explicit SizedRecordReader(Sink& sink) : sink_(sink) {}

  /// Reads the record at the start of `input` and returns its size, or 0 if it is not all there.
  virtual Result<std::size_t> read_record(Bytes input) = 0;
  Result<void> put(const Record& record);
  /// `error`, said of the next packet.
  [[nodiscard]] Error in_packet(const Error& error) const;

 private:
  Sink& sink_;
  Buffer pending_;
  std::uint64_t offset_ = 0;  // Of pending_ in the file.
  std::uint64_t packets_ = 0;
};

}  // namespace bloat::trace
