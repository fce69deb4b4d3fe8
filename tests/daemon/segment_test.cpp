// Nodes that learn of each other on one Ethernet segment.
#include <gtest/gtest.h>

#include "network.hpp"

namespace bloat::daemon::test {
namespace {

using namespace std::chrono_literals;

bool was_flooded(const Transit& transit) { return transit.to == Location(MacAddress::broadcast()); }

/// Three nodes on a link, each with one host behind it.
struct Segment : testing::Test {
  Segment() {
    for (auto [node, host] : {std::pair{&a, host_a}, {&b, host_b}, {&c, host_c}}) {
      node->reach = [own = ip(host)](const IpAddress& to) {
        return to == own ? Reach::certain : Reach::none;
      };
    }
    network.settle();
    network.forget();
  }

  Network network;
  Node& a = network.start(1);
  Node& b = network.start(2);
  Node& c = network.start(3);
  const Buffer a_to_b = packet_between(host_a, host_b, 1400);
  const Buffer b_to_a = packet_between(host_b, host_a);
};

TEST_F(Segment, FloodsUntilItHasLearned) {
  EXPECT_TRUE(network.crosses(a, b, a_to_b));
  EXPECT_TRUE(was_flooded(network.traffic.front()));
  EXPECT_TRUE(c.device.written.empty());
  EXPECT_EQ(c.drops(Drop::not_for_us), 1);

  network.traffic.clear();
  EXPECT_TRUE(network.crosses(b, a, b_to_a));
  EXPECT_TRUE(network.crosses(a, b, a_to_b));
  EXPECT_TRUE(std::ranges::none_of(network.traffic, was_flooded));
}

TEST_F(Segment, LearnsFromOneWayTrafficToo) {
  for (int i = 0; i < 2; ++i) EXPECT_TRUE(network.crosses(a, b, a_to_b));
  EXPECT_FALSE(was_flooded(network.traffic.back()));
  EXPECT_TRUE(a.device.written.empty());
  EXPECT_EQ(a.status().received.packets, 0);
}

TEST_F(Segment, FindsANeighbourThatHasChangedItsMac) {
  network.send(b, b_to_a);
  b.link->location = mac_of(9);
  EXPECT_FALSE(network.crosses(a, b, a_to_b));
  network.wait(2s);
  EXPECT_TRUE(network.crosses(a, b, a_to_b));
}

TEST_F(Segment, OnlyOneOfTwoDefaultRoutesGetsAPacket) {
  network.wait(10min);
  b.reach = c.reach = [](const IpAddress&) { return Reach::by_default; };
  const Buffer outward = packet_between(host_a, "192.0.2.77");
  for (int i = 0; i < 4; ++i) network.send(a, outward);
  // The first packet only brings the offers.
  EXPECT_EQ(b.device.written, std::vector(3, outward));
  EXPECT_TRUE(c.device.written.empty());
}

TEST_F(Segment, ARouteToTheNetworkWinsOverADefaultRoute) {
  c.reach = [](const IpAddress&) { return Reach::by_default; };
  for (int i = 0; i < 3; ++i) EXPECT_TRUE(network.crosses(a, b, a_to_b));
  EXPECT_TRUE(c.device.written.empty());
}

TEST_F(Segment, ADefaultRouteIsEnoughBetweenTwo) {
  network.stop(c);
  network.wait(5min);
  b.reach = [](const IpAddress&) { return Reach::by_default; };
  EXPECT_TRUE(network.crosses(a, b, packet_between(host_a, "192.0.2.77")));
}

TEST_F(Segment, MulticastReachesEachNodeOnce) {
  const Buffer packet = packet_between(host_a, "233.252.0.1");
  EXPECT_TRUE(network.crosses(a, b, packet));
  EXPECT_EQ(c.device.written, std::vector(1, packet));
  EXPECT_TRUE(a.device.written.empty());
}

TEST_F(Segment, AFloodOfNewMacsIsBoundedAndForgotten) {
  network.send(c, packet_between(host_c, "233.252.0.1", 1));
  Transit forged{.to = mac_of(2), .datagram = network.traffic.front().datagram};
  for (int number = 100; number < 3000; ++number) {
    forged.from = mac_of(number);
    network.inject(forged);
  }
  network.settle();
  EXPECT_EQ(b.peers.all().size(), Peers::max_neighbours);
  EXPECT_TRUE(network.crosses(a, b, a_to_b));
  EXPECT_TRUE(network.crosses(b, a, b_to_a));
  network.wait(6s);
  EXPECT_TRUE(b.peers.all().empty());
}

TEST_F(Segment, EndsInDifferentModesCountIt) {
  Node& tap = network.start(4, in_tap_mode());
  network.send(a, a_to_b);
  network.send(tap, frame_between(4, MacAddress::broadcast(), a_to_b));
  EXPECT_EQ(tap.drops(Drop::wrong_mode), 1);
  EXPECT_EQ(a.drops(Drop::wrong_mode), 1);
  EXPECT_TRUE(tap.device.written.empty());
  EXPECT_TRUE(a.device.written.empty());
}

}  // namespace
}  // namespace bloat::daemon::test
