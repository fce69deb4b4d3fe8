#pragma once

#include "daemon/carrier/carrier.hpp"
#include "daemon/service/log_once.hpp"
#include "daemon/tunnel/ledger.hpp"

namespace bloat::daemon {

/// The datagrams of one batch for one peer. What a busy path does not take waits here, so that no
/// packet is sent only in part.
class SendQueue {
 public:
  /// Where a packet's datagrams are added, before push() is called for it.
  [[nodiscard]] DatagramBatch& batch() { return batch_; }
  /// Queues the datagrams that have been added since the last call, if any, and the `packets` that
  /// they carry. Without those, as for a notice, the datagrams count as no traffic.
  void push(std::optional<Traffic> packets, std::uint8_t traffic_class);

  [[nodiscard]] bool empty() const { return entries_.empty(); }
  [[nodiscard]] std::size_t octets() const { return batch_.octets(); }
  /// Whether it holds enough to be worth a flush() before the device's batch has ended.
  [[nodiscard]] bool is_large() const;
  /// Whether the last flush() left something.
  [[nodiscard]] bool backlogged() const { return backlogged_; }

  void flush(Carrier& carrier, Peer& peer, Ledger& ledger, Time now);
  /// Counts all packets that wait as dropped, and returns their number.
  std::uint64_t discard(Ledger& ledger, Drop reason);
  /// Frees the memory of a queue that is empty.
  void shrink();

 private:
  struct Entry {
    std::size_t end = 0;  // Of its datagrams in the batch.
    std::uint8_t traffic_class = 0;
    Traffic traffic;
  };

  [[nodiscard]] std::size_t end_of_same_class(std::size_t entry) const;
  [[nodiscard]] bool worth_waiting(Drop failure, const Peer& peer, Time now);
  void keep_only(std::size_t first_entry, std::size_t first_datagram);

  DatagramBatch batch_;
  DatagramBatch spare_;
  std::vector<Entry> entries_;
  bool backlogged_ = false;
  std::optional<Time> stuck_since_;
  LogOnce giving_up_;
};

}  // namespace bloat::daemon
