#include <gtest/gtest.h>

#include "bloat/base/cursor.hpp"
#include "bloat/simd/checksum.hpp"
#include "daemon/peers/names.hpp"
#include "network.hpp"
#include "support/packets.hpp"
#include "support/property.hpp"

namespace bloat::daemon::test {
namespace {

using namespace std::chrono_literals;
using bloat::test::Choices;

std::vector<Buffer> tcp_segments(int count) {
  std::vector<Buffer> segments;
  segments.reserve(count);
  for (int i = 0; i < count; ++i) {
    segments.push_back(bloat::test::tcp_packet(
        {.id = static_cast<std::uint16_t>(i), .sequence = 1000U * i, .payload = Buffer(1000, i)}));
  }
  return segments;
}

TEST(Tunnel, CarriesAnyPacketInEitherMode) {
  for (const Mode mode : {Mode::tun, Mode::tap}) {
    Network network;
    Settings settings = gateway({{.name = "default", .endpoint = socket_of(2), .lone = true}});
    settings.fixed.mode = mode;
    Node& a = network.start(1, settings);
    settings.reloadable.peers[0].endpoint = socket_of(1);
    Node& b = network.start(2, settings);
    bloat::test::for_all(200, [&](Choices& choices) {
      a.link->mtu = choices.between(min_datagram_size, 9000);
      const std::uint64_t redirects = a.drops(Drop::redirect);
      const Buffer packet =
          mode == Mode::tun ? bloat::test::any_packet(choices) : bloat::test::any_frame(choices);
      EXPECT_TRUE(network.crosses(a, b, packet) || a.drops(Drop::redirect) > redirects);
    });
  }
}

/// A hub with two spokes. The hub gives b a narrower prefix inside that of a.
struct Hub : testing::Test {
  Network network;
  Settings hub_settings = gateway({peer_at(1, "198.51.100.0/24"), peer_at(2, "198.51.100.128/25")});
  Node& hub = network.start(3, hub_settings);
  Node& a = network.start(1, gateway({peer_at(3, "0.0.0.0/0")}));
  Node& b = network.start(2, gateway({peer_at(3, "0.0.0.0/0")}));
  const Buffer a_to_hub = packet_between(host_a, host_c, 1400);
};

TEST_F(Hub, TheLongestPrefixPicksThePeer) {
  EXPECT_TRUE(network.crosses(hub, a, packet_between(host_c, host_a)));
  EXPECT_TRUE(network.crosses(hub, b, packet_between(host_c, host_b)));
  EXPECT_EQ(a.device.written.size(), 1);
}

TEST_F(Hub, APeerCannotUseAnothersAddressEvenInAWrapper) {
  Buffer packet = packet_between(host_b, host_c);
  network.send(a, packet);
  packet[6] |= 0x20;  // A fragment travels wrapped.
  network.send(a, packet);
  EXPECT_TRUE(hub.device.written.empty());
  EXPECT_EQ(hub.drops(Drop::source_not_allowed), 2);
}

TEST_F(Hub, AStrangerGetsNothingThrough) {
  Node& stranger = network.start(4, gateway({peer_at(3, "0.0.0.0/0")}));
  EXPECT_FALSE(network.crosses(stranger, hub, packet_between(host_a, host_c)));
  EXPECT_EQ(hub.drops(Drop::unknown_peer), 1);
}

TEST_F(Hub, WithNoPeerItAnswersAFewTimes) {
  const Buffer packet = packet_between(host_c, "192.0.2.77", 1400);
  for (int i = 0; i < 100; ++i) network.send(hub, packet);
  EXPECT_EQ(hub.drops(Drop::no_peer), 100);
  ASSERT_EQ(hub.device.written.size(), 20);

  const Buffer answer = hub.device.written[0];
  EXPECT_EQ(answer.size(), 576);
  EXPECT_EQ(IpAddress(Bytes(answer).subspan(16, 4)), ip(host_c));
  EXPECT_EQ(load<std::uint16_t>(answer, 20), 0x0301);
  EXPECT_EQ(internet_checksum(Bytes(answer).first(20)), 0);
  EXPECT_EQ(internet_checksum(Bytes(answer).subspan(20)), 0);
  EXPECT_TRUE(std::equal(answer.begin() + 28, answer.end(), packet.begin()));

  network.wait(1s);
  network.send(hub, answer);
  EXPECT_EQ(hub.device.written.size(), 20) << "an error must not answer an error";
}

TEST_F(Hub, AReloadKeepsTheFragmentsAndCountsOfUnchangedPeers) {
  a.link->room = 1;
  network.send(a, a_to_hub);
  hub_settings.reloadable.peers[1] = peer_at(4, "192.0.2.64/26");
  hub.reload(hub_settings.reloadable);
  a.link->room = SIZE_MAX;
  network.wait(1ms);
  EXPECT_EQ(hub.device.written, std::vector(1, a_to_hub));
  EXPECT_EQ(hub.status().peers[0].received.datagrams, a.status().sent.datagrams);
  EXPECT_FALSE(network.crosses(b, hub, packet_between(host_b, host_c)));
}

TEST_F(Hub, ASlowLinkGetsWholePacketsAndTheRestAreCounted) {
  for (int i = 0; i < 1000; ++i) {
    a.link->room = 1;
    network.send(a, a_to_hub);
    network.now += 1ms;
  }
  a.link->room = SIZE_MAX;
  network.wait(2s);
  EXPECT_GT(hub.device.written.size(), 300);
  EXPECT_EQ(a.status().sent.packets, hub.device.written.size());
  EXPECT_EQ(a.drops(Drop::link_busy) + hub.device.written.size(), 1000);
  EXPECT_EQ(hub.drops(Drop::reassembly_timeout), 0);
}

TEST_F(Hub, ALinkThatTakesNothingIsNotWaitedForEver) {
  a.link->room = 0;
  for (int i = 0; i < 500; ++i) network.send(a, a_to_hub);
  EXPECT_TRUE(a.tunnel.backlogged());
  network.wait(250ms);
  EXPECT_FALSE(a.tunnel.backlogged());
  EXPECT_EQ(a.drops(Drop::link_busy), 500);
}

TEST_F(Hub, APacketThatIsTooLargeCostsOnlyItself) {
  const Buffer small = packet_between(host_a, host_c);
  Buffer large = small;
  large.resize(max_packet_size + 1);
  a.device.waiting = {{small, {}}, {large, {}}};
  network.send(a, small);
  EXPECT_EQ(hub.device.written, std::vector(2, small));
  EXPECT_EQ(a.drops(as_drop(Outcome::too_large)), 1);
}

TEST_F(Hub, ALostFragmentIsCountedOnce) {
  network.loses = [this](const Transit&) { return network.traffic.size() == 2; };
  EXPECT_FALSE(network.crosses(a, hub, a_to_hub));
  network.wait(2s);
  EXPECT_EQ(hub.drops(Drop::reassembly_timeout), 1);
}

TEST_F(Hub, SegmentsAreMergedUnlessTheDeviceRefusesThat) {
  const std::vector<Buffer> segments = tcp_segments(10);
  for (const bool refuses : {false, true}) {
    a.device.written.clear();
    a.device.refuses_merged = refuses;
    for (const Buffer& segment : segments) hub.device.waiting.emplace_back(segment, Offload{});
    hub.tunnel.read_device(network.now);
    network.settle();
    ASSERT_EQ(a.device.written.size(), refuses ? 10 : 1);
  }
  EXPECT_EQ(a.device.written, segments);
}

TEST_F(Hub, AKeepaliveIsHeardButIsNoPacket) {
  hub_settings.reloadable.peers[0].keepalive = 5s;
  hub.reload(hub_settings.reloadable);
  network.wait(12s);
  EXPECT_EQ(network.traffic.size(), 3);
  EXPECT_LE(a.status().peers[0].last_heard.value_or(1h), 2s);
  EXPECT_EQ(a.status().received.packets + hub.status().sent.packets, 0);
  EXPECT_TRUE(a.device.written.empty());
}

TEST_F(Hub, ANameIsLookedUpOnlyWhileItsPeerIsSilent) {
  const HostName name{"a.example", default_udp_port};
  hub_settings.reloadable.peers[0].endpoint = name;
  hub.reload(hub_settings.reloadable);
  const Buffer packet = packet_between(host_c, host_a);
  EXPECT_FALSE(network.crosses(hub, a, packet));
  EXPECT_EQ(hub.drops(Drop::peer_not_ready), 1);

  const auto lookups_in = [&](Duration duration) {
    int lookups = 0;
    for (const Time end = network.now + duration; network.now < end; network.wait(250ms)) {
      if (overdue_names(hub.peers, network.now).empty()) continue;
      ++lookups;
      apply_lookup(hub.peers, name,
                   std::vector{socket_of(99), a.link->location.as<SocketAddress>()});
    }
    return lookups;
  };
  EXPECT_EQ(lookups_in(60s), 2) << "one at the start, and one as the first address is dead";
  EXPECT_TRUE(network.crosses(hub, a, packet));
  a.link->location = socket_of(11);
  lookups_in(6s);
  EXPECT_TRUE(network.crosses(hub, a, packet));
}

TEST(Bridge, LearnsMacsPerPeerAndNeverFloodsBackToPeers) {
  Network network;
  const auto bridged = [](int number) {
    return PeerSettings{std::to_string(number), socket_of(number)};
  };
  Node& a = network.start(1, in_tap_mode(gateway({bridged(2), bridged(3)})));
  Node& b = network.start(2, in_tap_mode(gateway({bridged(1), bridged(3)})));
  Node& c = network.start(3, in_tap_mode(gateway({bridged(1), peer_at(2, host_b)})));

  const Buffer question = frame_between(11, mac_of(12), packet_between(host_a, host_b));
  EXPECT_TRUE(network.crosses(a, b, question));
  EXPECT_EQ(c.device.written, std::vector(1, question));
  EXPECT_TRUE(network.crosses(b, a, frame_between(12, mac_of(11), packet_between(host_b, host_a))));
  EXPECT_TRUE(network.crosses(a, b, question));
  EXPECT_EQ(c.device.written.size(), 1);

  const auto broadcast_from = [](std::string_view source) {
    return frame_between(12, MacAddress::broadcast(), packet_between(source, "255.255.255.255"));
  };
  EXPECT_TRUE(network.crosses(b, c, broadcast_from("0.0.0.0")));
  EXPECT_TRUE(network.crosses(b, c, broadcast_from(host_b)));
  EXPECT_FALSE(network.crosses(b, c, broadcast_from(host_a)));
  EXPECT_FALSE(network.crosses(a, c, broadcast_from(host_b)));
}

}  // namespace
}  // namespace bloat::daemon::test
