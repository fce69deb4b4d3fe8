// Sessions between sites that a hub has introduced, which try several paths at once.
#include "keys.hpp"

namespace bloat::daemon::test {
namespace {

using namespace std::chrono_literals;

/// Nodes 1 and 2 have been introduced. Each is also 10 higher on a second path, and neither is at
/// its first candidate, which is 20 higher.
struct Introduced : testing::Test {
  Introduced() {
    network.loses = [this](const Transit& transit) {
      const bool second_path = number_of(transit.to) / 10 == 1;
      if (is_blocked(second_path, transit)) return true;
      if (!second_path) return false;
      network.inject({socket_of(number_of(transit.from) + 10),
                      socket_of(number_of(transit.to) - 10), transit.datagram});
      return true;
    };
  }

  static int number_of(const Location& location) {
    return location.as<SocketAddress>().address.octets().back();
  }

  static Peer& introduce(Node& node, int other, std::initializer_list<int> offsets) {
    node.peers.configure({{keyed(peer_at(other, "0.0.0.0/0"), 5)}});
    Peer& peer = *node.peers.all()[0];
    peer.introduced = true;
    std::vector<Location> candidates;
    for (const int offset : offsets) candidates.emplace_back(socket_of(other + offset));
    node.peers.set_addresses(peer, candidates);
    return peer;
  }

  /// With no hub to permit it, a packet stops short of the device. Its frame is still counted.
  bool is_heard(Node& from, const Node& to) {
    const std::uint32_t& frames = to.peers.all()[0]->counters.frames_received;
    const std::uint32_t before = frames;
    network.send(from, packet_between("198.51.100.1", "203.0.113.1"));
    return frames > before;
  }
  bool works() { return is_heard(one, two) && is_heard(two, one); }

  std::function<bool(bool second_path, const Transit&)> is_blocked = [](bool, const Transit&) {
    return false;
  };
  Network network;
  Node& one = network.start(1, gateway({keyed(peer_at(99, "0.0.0.0/0"), 1, false)}));
  Node& two = network.start(2, gateway({keyed(peer_at(99, "0.0.0.0/0"), 2, false)}));
};

TEST_F(Introduced, AllCandidatesAreCalledAtEachTickAndNoFailureIsLogged) {
  const Peer& peer = introduce(one, 2, {20, 0, 10});
  EXPECT_EQ(warnings_of([&] { network.wait(1s); }), "");
  EXPECT_EQ(std::ranges::count(network.traffic, Location(socket_of(22)), &Transit::to), 4);
  introduce(two, 1, {20});
  network.wait(250ms);
  EXPECT_TRUE(works());
  EXPECT_EQ(peer.location, Location(socket_of(2)));
}

TEST_F(Introduced, AnEarlierCandidateTakesOverWhenItCompletesLater) {
  is_blocked = [](bool second_path, const Transit&) { return !second_path; };
  const Peer& at_one = introduce(one, 2, {20, 0, 10});
  const Peer& at_two = introduce(two, 1, {20, 0, 10});
  network.wait(1s);
  EXPECT_TRUE(works());
  EXPECT_EQ(at_one.location, Location(socket_of(12)));
  is_blocked = [](bool, const Transit&) { return false; };
  network.wait(250ms);
  EXPECT_TRUE(works());
  EXPECT_EQ(at_one.location, Location(socket_of(2)));
  EXPECT_EQ(at_two.location, Location(socket_of(1)));
}

TEST_F(Introduced, EndsThatPreferDifferentPathsStillHearEachOther) {
  const Peer& at_one = introduce(one, 2, {0, 10});
  const Peer& at_two = introduce(two, 1, {10, 0});
  network.wait(10min);
  EXPECT_EQ(at_one.location, Location(socket_of(2)));
  EXPECT_EQ(at_two.location, Location(socket_of(11)));
  EXPECT_TRUE(works());
  EXPECT_LT(at_one.liveness.session_began, network.now - 9min);
}

}  // namespace
}  // namespace bloat::daemon::test
