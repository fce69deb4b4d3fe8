// What the tests of keyed links share.
#pragma once

#include <gtest/gtest.h>

#include <random>

#include "daemon/service/log.hpp"
#include "network.hpp"

namespace bloat::daemon::test {

inline bool is_handshake(const Transit& transit) { return transit.datagram[0] == 22; }

inline std::optional<HandshakeTrouble> trouble_of(const Node& node, std::size_t peer = 0) {
  return node.carrier->handshake_trouble(node.peers.all()[peer]->id);
}

inline PeerSettings keyed(PeerSettings peer, std::uint8_t key, bool has_endpoint = true) {
  peer.key = Key(std::array<std::uint8_t, Key::size>{key});
  if (!has_endpoint) peer.endpoint.reset();
  return peer;
}

/// Makes `network` delay every datagram, and lose a share of them.
class PoorPath {
 public:
  PoorPath(Network& network, Duration round_trip, double loss, unsigned seed)
      : network_(network), random_(seed), is_lost_(loss) {
    network.loses = [this, round_trip](const Transit& transit) {
      if (!is_lost_(random_)) in_flight_.emplace_back(network_.now + round_trip / 2, transit);
      return true;
    };
  }
  PoorPath(const PoorPath&) = delete;
  PoorPath& operator=(const PoorPath&) = delete;
  ~PoorPath() {
    network_.loses = [](const Transit&) { return false; };
  }

  void wait(Duration duration) {
    constexpr std::chrono::milliseconds tick{250};
    for (const Time end = network_.now + duration; network_.now < end; network_.wait(tick)) {
      for (; !in_flight_.empty() && in_flight_[0].first <= network_.now; in_flight_.pop_front()) {
        network_.inject(in_flight_[0].second);
      }
    }
  }

 private:
  Network& network_;
  std::mt19937 random_;
  std::bernoulli_distribution is_lost_;
  std::deque<std::pair<Time, Transit>> in_flight_;
};

/// The warnings that are logged while `act` runs.
inline std::string warnings_of(const std::function<void()>& act) {
  log::set_level(LogLevel::warning);
  testing::internal::CaptureStderr();
  act();
  log::set_level(LogLevel::error);
  return testing::internal::GetCapturedStderr();
}

/// Node 1 calls node 2, which does not know where node 1 is.
struct Keys : testing::Test {
  bool works(Node& caller, Node& server) {
    return network.crosses(caller, server, up) && network.crosses(server, caller, down);
  }

  Network network;
  Settings caller_settings = gateway({keyed(peer_at(2, "203.0.113.0/24"), 1)});
  Settings server_settings = gateway({keyed(peer_at(3, "198.51.100.128/25"), 2, false),
                                      keyed(peer_at(1, "198.51.100.0/25"), 1, false)});
  const Buffer up = packet_between("198.51.100.1", "203.0.113.1", 1400);
  const Buffer down = packet_between("203.0.113.1", "198.51.100.1");
};

struct KeysInUse : Keys {
  KeysInUse() { network.settle(); }

  Node& server = network.start(2, server_settings);
  Node& caller = network.start(1, caller_settings);
};

}  // namespace bloat::daemon::test
