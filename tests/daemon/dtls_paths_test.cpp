// Keyed links on paths that are slow, lossy, idle or crowded.
#include "keys.hpp"

namespace bloat::daemon::test {
namespace {

using namespace std::chrono_literals;

TEST_F(Keys, ALinkFormsAndStaysUpOnASlowAndLossyPath) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    SCOPED_TRACE(seed);
    if (seed == 10) server_settings.reloadable.peers[1].endpoint = socket_of(1);
    PoorPath path(network, 3s, 0.2, seed);
    Node& server = network.start(2, server_settings);
    Node& caller = network.start(1, caller_settings);
    path.wait(20s);
    EXPECT_EQ(caller.status().peers[0].session, Session::established);
    path.wait(20s);  // For the upgrade.
    network.forget();
    for (int i = 0; i < 100; ++i) {
      network.send(caller, packet_between("198.51.100.1", "203.0.113.1"));
      network.send(server, down);
      path.wait(i % 10 == 0 ? 30s : 500ms);
    }
    EXPECT_GT(server.device.written.size(), 65);
    EXPECT_GT(caller.device.written.size(), 65);
    EXPECT_EQ(std::ranges::count_if(network.traffic, is_handshake), 0);
    EXPECT_EQ(caller.drops(Drop::handshake_failed) + server.drops(Drop::handshake_failed), 0);
    network.crash(server);
    network.crash(caller);
  }
}

TEST_F(Keys, ACookieOutlastsTheTurnOfTheMinute) {
  network.now += 58s;
  PoorPath path(network, 3s, 0, 0);
  network.start(2, server_settings);
  Node& caller = network.start(1, caller_settings);
  path.wait(9500ms);
  EXPECT_EQ(caller.status().peers[0].session, Session::established);
}

TEST_F(Keys, ALastFlightIsRepeatedUntilItArrives) {
  network.new_nodes_upgrade = false;
  int losses = 0;
  network.loses = [&](const Transit& transit) { return transit.datagram[0] == 20 && ++losses < 6; };
  Node& server = network.start(2, server_settings);
  Node& caller = network.start(1, caller_settings);
  network.wait(2500ms);
  EXPECT_EQ(losses, 6);
  EXPECT_TRUE(works(caller, server));
}

TEST_F(Keys, AnIdleLinkIsAsQuietAsItWasToldToBe) {
  const auto datagrams_in_250s = [&](std::optional<std::chrono::seconds> keepalive) {
    caller_settings.reloadable.peers[0].keepalive = keepalive;
    Node& server = network.start(2, server_settings);
    Node& caller = network.start(1, caller_settings);
    network.wait(5s);
    network.forget();
    network.wait(250s);
    const std::size_t datagrams = network.traffic.size();
    EXPECT_TRUE(works(caller, server));
    network.crash(server);
    network.crash(caller);
    return datagrams;
  };
  EXPECT_EQ(datagrams_in_250s(std::nullopt), 2 * 10);
  EXPECT_EQ(datagrams_in_250s(0s), 0);
  EXPECT_LE(datagrams_in_250s(100s), 2 * 2);
  server_settings.reloadable.peers[1].endpoint = socket_of(1);
  EXPECT_EQ(datagrams_in_250s(std::nullopt), 2 * 10) << "when both ends have an endpoint";
}

TEST_F(Keys, ASilentLinkIsRenewedOnlyWhenItIsUsed) {
  caller_settings.reloadable.peers[0].keepalive = 0s;
  Node& server = network.start(2, server_settings);
  Node& caller = network.start(1, caller_settings);
  network.wait(5s);
  network.forget();
  network.wait(61min);
  EXPECT_TRUE(network.traffic.empty());
  EXPECT_TRUE(works(caller, server));
  network.wait(250ms);
  EXPECT_TRUE(std::ranges::any_of(network.traffic, is_handshake));
}

TEST_F(KeysInUse, TwoSitesWithOneKeyAreNamedEvenIfIdle) {
  network.wait(5s);
  network.start(7, caller_settings);
  const std::string warnings = warnings_of([&] { network.wait(2min); });
  EXPECT_TRUE(warnings.starts_with(
      "bloatd: warning: peer 1: two sites, at 192.0.2.1:3252 and 192.0.2.7:3252, use the same key"))
      << warnings;
  EXPECT_EQ(std::ranges::count(warnings, '\n'), 1);
}

TEST_F(Keys, ASiteThatRestartsOrRoamsIsNoSecondSite) {
  PoorPath path(network, 1s, 0.2, 1);
  Node& server = network.start(2, server_settings);
  for (int life = 0; life < 12; ++life) {
    Node& caller = network.start(1 + life % 2 * 6, caller_settings);
    const std::string warnings = warnings_of([&] {
      for (int i = 0; i < 40; ++i) {
        if (i == 30) caller.link->location = socket_of(8);
        network.send(caller, up);
        path.wait(250ms);
      }
    });
    EXPECT_EQ(warnings, "");
    EXPECT_EQ(server.peers.all()[1]->location, Location(socket_of(8)));
    network.crash(caller);
  }
}

TEST_F(KeysInUse, AnswersLeaveFromTheAddressThatTheNewestRecordCameTo) {
  network.loses = [&](Transit transit) {
    transit.from.set_reply_from(ip("192.0.2.200"));
    network.inject(transit);
    return true;
  };
  network.send(caller, up);
  network.send(server, down);
  EXPECT_EQ(network.traffic.back().to.reply_from(), ip("192.0.2.200"));

  network.crash(caller);
  network.forget();
  network.start(1, caller_settings);
  network.wait(30s);
  for (const Transit& transit : network.traffic) {
    if (transit.from != server.link->location) continue;
    EXPECT_EQ(transit.to.reply_from(), ip("192.0.2.200"));
  }
}

TEST(Crowd, AllSitesGetInWhenTheyCallAtOnce) {
  constexpr int sites = 250;
  Network network;
  PoorPath path(network, 500ms, 0, 0);
  std::vector<PeerSettings> peers;
  for (int site = 1; site <= sites; ++site) {
    peers.push_back(keyed(peer_at(site, "198.51.100." + std::to_string(site)), site, false));
  }
  Node& hub = network.start(254, gateway(peers));
  for (int site = 1; site <= sites; ++site) {
    network.start(site, gateway({keyed(peer_at(254, "203.0.113.0/24"), site)}));
  }
  path.wait(3500ms);
  EXPECT_EQ(std::ranges::count(hub.status().peers, Session::established, &PeerStatus::session),
            sites);
}

}  // namespace
}  // namespace bloat::daemon::test
