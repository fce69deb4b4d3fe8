#pragma once

#include "daemon/carrier/carrier.hpp"
#include "daemon/peers/notice.hpp"
#include "daemon/peers/peers.hpp"
#include "daemon/tunnel/ledger.hpp"

namespace bloat::daemon {

/// Encodes packets and sends them in batches. What a busy link will not take waits here, within
/// bounds, so that whole packets are dropped rather than a fragment of each.
class SendQueue {
 public:
  SendQueue(const FixedSettings& settings, Carrier& carrier, Peers& peers, Ledger& ledger);

  void add(Bytes packet, Peer& peer, std::uint8_t traffic_class, Time now);
  /// Notices are not packets: they are neither counted nor traced.
  void add(const Notice& notice, Peer& peer, Time now);

  void flush(Time now);
  /// Whether flush() has left something, and should be called again soon.
  [[nodiscard]] bool backlogged() const { return backlogged_; }

  [[nodiscard]] std::size_t max_datagram(const Location& to, Time now) const;

 private:
  struct Entry {
    Destination to;
    std::size_t end = 0;  // Of its datagrams in the batch.
    Traffic traffic;
    Time queued;
  };

  std::optional<Drop> enqueue(Bytes packet, Layer layer, Peer& peer, std::uint8_t traffic_class,
                              Time now);
  [[nodiscard]] bool has_room(Time now);
  [[nodiscard]] std::size_t end_of_same_destination(std::size_t entry) const;
  [[nodiscard]] bool worth_waiting(Drop failure, Time now);
  void keep_only(std::size_t first_entry, std::size_t first_datagram);

  const FixedSettings& settings_;
  Carrier& carrier_;
  Peers& peers_;
  Ledger& ledger_;
  Encoder encoder_;
  DatagramBatch batch_;
  DatagramBatch spare_;
  std::vector<Entry> entries_;
  bool backlogged_ = false;
  std::optional<Time> stuck_since_;
  Spell giving_up_;
  Spell too_small_;
};

}  // namespace bloat::daemon
