#pragma once

#include <unordered_map>

#include "daemon/peers/peers.hpp"

namespace bloat::daemon {

/// One part's own state for each peer, made at first use. References last until forget_gone().
template <class State>
class PeerTable {
 public:
  State& operator[](const Peer& peer) {
    // Packets come in runs from one peer.
    if (peer.id != last_id_) {
      last_ = &states_[peer.id];
      last_id_ = peer.id;
    }
    return *last_;
  }

  [[nodiscard]] const State* find(PeerId id) const {
    const auto found = states_.find(id);
    return found == states_.end() ? nullptr : &found->second;
  }

  /// Drops the state of the peers that are no longer in `peers`.
  void forget_gone(Peers& peers) {
    std::erase_if(states_, [&](const auto& entry) { return peers.find(entry.first) == nullptr; });
    last_id_ = PeerId::none;
  }

 private:
  std::unordered_map<PeerId, State> states_;
  PeerId last_id_ = PeerId::none;
  State* last_ = nullptr;
};

}  // namespace bloat::daemon
