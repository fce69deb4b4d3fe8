#pragma once

#include "daemon/signals/signalling.hpp"

namespace bloat::daemon {

/// Carries the state of a port's link to the far end, and tells whether the far end's is up.
class LinkState {
 public:
  /// How often tick() must be called, for a silent peer to be noticed within a second.
  static constexpr std::chrono::milliseconds tick_period{100};

  LinkState(Peers& peers, Signalling& signalling) : peers_(peers), signalling_(signalling) {}

  void take(const Peer& peer, const Notice& notice);
  /// Tells the peers whether our port has a carrier.
  void tick(bool port_is_up, Time now);

  /// Whether some peer is heard, and has not said that its port is down.
  [[nodiscard]] bool far_end_is_up(Time now) const;

 private:
  struct FarPort {
    bool is_up = true;
  };

  Peers& peers_;
  Signalling& signalling_;
  PeerTable<FarPort> far_ports_;
  std::optional<Time> started_;
};

}  // namespace bloat::daemon
