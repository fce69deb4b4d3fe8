#pragma once

#include "bloat/codec/decoder.hpp"
#include "daemon/carrier/carrier.hpp"
#include "daemon/peers/peers.hpp"
#include "daemon/tunnel/ledger.hpp"

namespace bloat::daemon {

class ArrivalSink {
 public:
  virtual ~ArrivalSink() = default;
  /// The packet lasts only for this call.
  virtual void take(Peer& peer, const Arrival& arrival) = 0;
};

/// Turns the carrier's datagrams into the packets of peers:
///
///     carrier -> find peer -> reassemble, decode
class Inbound final : private DatagramSink {
 public:
  Inbound(const FixedSettings& settings, Carrier& carrier, Peers& peers, Ledger& ledger,
          ArrivalSink& sink);

  /// Reads one batch.
  void read(Time now);
  void tick(Time now);

  /// Adds the packets whose fragments did not all come.
  void count_drops(DropCounters& drops) const;

 private:
  void take(Bytes datagram, const Origin& origin) override;
  void refuse(Bytes datagram, Drop reason) override;
  Peer& hear(Peer* peer, const Origin& origin);

  Carrier& carrier_;
  Peers& peers_;
  Ledger& ledger_;
  ArrivalSink& sink_;
  const bool on_link_;
  Decoder decoder_;
  Time now_;  // Of the call in progress.
};

}  // namespace bloat::daemon
