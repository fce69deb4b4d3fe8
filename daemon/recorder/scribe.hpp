#pragma once

#include "bloat/trace/format.hpp"
#include "daemon/recorder/event_queue.hpp"
#include "daemon/recorder/rotating_file.hpp"

namespace bloat::daemon {

/// Turns events into a trace, and each of its files into a complete one. Everything is written as
/// an Ethernet frame, so that packets and datagrams can share a pcap file.
class Scribe {
 public:
  explicit Scribe(const RecorderSettings& settings);

  /// Opens the first file. Refuses a name whose format or compression it cannot write.
  Result<void> begin();
  /// Only if the last call of save() succeeded.
  void add(const TraceEvent& event);
  /// Whether it is time to call save().
  [[nodiscard]] bool is_full() const;
  /// Writes what has been added. After a failure that is kept for the next call, since what follows
  /// would make no sense without it.
  Result<void> save();
  Result<void> end();

 private:
  Result<void> write_pending(trace::Flush flush);

  RecorderSettings settings_;
  Result<trace::OutputName> name_;
  RotatingFile file_;
  Output pending_;  // What the writer has made since the last save.
  std::unique_ptr<trace::Compressor> compressor_;
  Buffer unwritten_;                     // What is due to the file, compressed if its name says so.
  std::unique_ptr<trace::Sink> writer_;  // Null between two files.
  bool has_events_ = false;              // In this file.
  Buffer frame_;
};

}  // namespace bloat::daemon
