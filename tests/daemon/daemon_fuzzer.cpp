// Any octets as a packet from the device, which the other end must then read too, and as a datagram
// from a keyed peer's own address.
#include "network.hpp"
#include "support/fuzz.hpp"
#include "support/packets.hpp"

namespace bloat::test {
namespace {

using namespace daemon;
using namespace daemon::test;

Settings keyed_gateway(int peer) {
  PeerSettings settings = peer_at(peer, "0.0.0.0/0");
  settings.key = Key(std::array<std::uint8_t, Key::size>{1});
  return gateway({settings});
}

void through_tunnels(Bytes packet) {
  static Network network;
  static const std::array senders = [] {
    network.start(2, gateway({peer_at(1, "192.0.2.0/25")}));
    network.start(4, in_tap_mode(gateway({peer_at(3, "192.0.2.0/25")})));
    network.start(6);
    return std::array{&network.start(1, gateway({peer_at(2, "198.51.100.0/24")})),
                      &network.start(3, in_tap_mode(gateway({peer_at(4, "::/0")}))),
                      &network.start(5)};
  }();
  for (Node* sender : senders) {
    const std::uint64_t before = sender->accounted_for();
    network.send(*sender, {packet.begin(), packet.end()});
    require(sender->accounted_for() == before + 1, "a packet is sent or dropped, once");
  }
  network.wait(std::chrono::milliseconds(50));
  network.forget();
}

void past_keys(Bytes datagram) {
  static Network network;
  static Node& one = network.start(1, keyed_gateway(2));
  static Node& other = network.start(2, keyed_gateway(1));
  network.wait(std::chrono::milliseconds(50));
  network.inject({socket_of(1), socket_of(2), {datagram.begin(), datagram.end()}});
  network.settle();
  require(other.device.written.empty(), "nothing gets in without the key");
  require(network.crosses(one, other, packet_between("198.51.100.1", "198.51.100.2")),
          "the session carries on");
  network.forget();
}

}  // namespace

Buffer fuzz_seed(Choices& choices) {
  if (choices.up_to(2) > 0) return choices.up_to(1) == 0 ? any_packet(choices) : any_frame(choices);
  Network network;
  network.start(2, keyed_gateway(1));
  Node& caller = network.start(1, keyed_gateway(2));
  network.settle();
  network.send(caller, packet_between("198.51.100.1", "198.51.100.2"));
  return network.traffic[choices.up_to(network.traffic.size() - 1)].datagram;
}

void fuzz(Bytes input) {
  through_tunnels(input);
  past_keys(input);
}

}  // namespace bloat::test
