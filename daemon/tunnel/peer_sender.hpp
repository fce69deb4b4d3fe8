#pragma once

#include <random>

#include "bloat/codec/dense/load_gauge.hpp"
#include "bloat/codec/dense/writer.hpp"
#include "bloat/codec/encoder.hpp"
#include "daemon/control/status.hpp"
#include "daemon/repair/sender.hpp"
#include "daemon/tunnel/pacer.hpp"
#include "daemon/tunnel/send_queue.hpp"

namespace bloat::daemon {

/// The sending context of one peer:
///
///     encode, or write dense frames -> parity -> queue
class PeerSender {
 public:
  /// The memory for frames, which a context has only while something waits in it.
  struct Buffers {
    DatagramBatch untagged;
    DatagramBatch queued;
  };
  void swap_buffers(Buffers& buffers);

  /// Says how the next packets are encoded. No dense frame may be open.
  void prepare(const EncodeOptions& options, bool keyed, bool repair);
  [[nodiscard]] std::size_t max_datagram() const { return options_.max_datagram; }

  /// Queues a finished packet in the usual framing.
  [[nodiscard]] Outcome encode(Encoder& encoder, Bytes packet, std::uint8_t traffic_class,
                               Time now);
  /// The writer of dense frames for packets of this class. Tell count_dense() what it has taken.
  dense::Writer& dense_writer(std::uint8_t traffic_class, Time now);
  void count_dense(const Traffic& packets) { dense_packets_ += packets; }
  /// Of the latest packet. A packet of another class begins a new frame.
  [[nodiscard]] std::uint8_t traffic_class() const { return traffic_class_; }
  /// Ends the open dense frame, and queues all that the writer has written.
  void end_dense(Time now);

  // Notices, reports and probes go without a tag, and count as no traffic.
  void add_notice(Encoder& encoder, Bytes packet, Time now);
  void add_report(const repair::Report& report, Time now);
  void add_probe(const dense::Probe& probe, Time now);
  void take(const repair::Report& report, Time now);

  /// Ends the dense frame, adds the parity that is due, and gives the carrier what it will take.
  void flush(Carrier& carrier, Peer& peer, Ledger& ledger, Time now);
  void discard(Ledger& ledger, Drop reason, Time now);
  /// Whether flush() has nothing to do, now or later.
  [[nodiscard]] bool idle() const { return queue_.empty() && !(repair_ && repair_->deadline()); }
  /// Frees the memory of a context that is idle.
  void shrink();

  [[nodiscard]] const SendQueue& queue() const { return queue_; }
  [[nodiscard]] std::optional<RepairSentStatus> repair_status(Time now) const;

  dense::LoadGauge load;
  Pacer pacer;

 private:
  DatagramBatch& frames() { return repair_ ? untagged_ : queue_.batch(); }
  void push(const Traffic& packets, std::uint8_t traffic_class, Time now);

  EncodeOptions options_;
  bool keyed_ = false;
  dense::Counter pieces_{std::random_device()()};
  FragmentCounter fragments_{static_cast<std::uint16_t>(pieces_.next)};

  std::optional<dense::Writer> writer_;
  Traffic dense_packets_;  // Taken by the writer, and not yet queued.
  std::uint8_t traffic_class_ = 0;

  std::unique_ptr<repair::Sender> repair_;
  DatagramBatch untagged_;  // It keeps its frames until flush(), so that the next match their size.
  std::size_t tagged_ = 0;  // How many of them have been queued.

  SendQueue queue_;
};

}  // namespace bloat::daemon
