// What the tests of keyed links share.
#pragma once

#include <gtest/gtest.h>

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
