#include <gtest/gtest.h>

#include "bloat/base/cursor.hpp"
#include "keys.hpp"

namespace bloat::daemon::test {
namespace {

using namespace std::chrono_literals;

TEST_F(KeysInUse, NothingLeavesInClear) {
  EXPECT_TRUE(works(caller, server));
  for (const Transit& transit : network.traffic) {
    EXPECT_EQ(as_text(transit.datagram).find("<?xml"), std::string_view::npos);
  }
  EXPECT_EQ(server.status().peers[0].session, Session::connecting);
  EXPECT_EQ(server.status().peers[1].session, Session::established);
}

TEST_F(KeysInUse, AReplayIsCountedAndMovesNobody) {
  network.send(server, down);
  Transit copy = network.traffic.back();
  network.inject(copy);
  copy.from = socket_of(66);
  network.inject(copy);
  network.settle();
  EXPECT_EQ(caller.device.written.size(), 1);
  EXPECT_EQ(caller.drops(Drop::replayed), 1);
  EXPECT_EQ(caller.drops(Drop::unauthenticated), 1);
  EXPECT_TRUE(works(caller, server));
}

TEST_F(KeysInUse, NoDamagedRecordGetsThroughOrEndsTheSession) {
  network.loses = [](const Transit&) { return true; };
  network.send(server, down);
  const Transit genuine = network.traffic.back();
  for (std::size_t i = 0; i < genuine.datagram.size(); ++i) {
    Transit changed = genuine;
    changed.datagram[i] ^= 1;
    network.inject(changed);
    // Cut short, with a length field to match.
    changed = genuine;
    changed.datagram.resize(i);
    if (i >= 13) store<std::uint16_t>(changed.datagram, 11, i - 13);
    network.inject(changed);
  }
  network.settle();
  EXPECT_TRUE(caller.device.written.empty());
  EXPECT_GE(caller.drops(Drop::unauthenticated), 2 * genuine.datagram.size() - 2);
  network.inject(genuine);
  network.settle();
  EXPECT_EQ(caller.device.written, std::vector(1, down));
}

TEST_F(KeysInUse, AMovedCallerLosesNothing) {
  caller.link->location = socket_of(77);
  EXPECT_TRUE(works(caller, server));
}

TEST_F(KeysInUse, AnIdleCallerNoticesThatTheServerCrashed) {
  network.wait(1s);
  network.crash(server);
  Node& again = network.start(2, server_settings);
  network.wait(28s);
  EXPECT_TRUE(works(caller, again));
}

TEST_F(KeysInUse, OnePacketIsEnoughToNoticeThatTheServerCrashed) {
  network.wait(1s);
  network.crash(server);
  Node& again = network.start(2, server_settings);
  network.send(caller, up);
  network.wait(3750ms);
  EXPECT_TRUE(works(caller, again));
}

TEST_F(KeysInUse, AGoodbyeSavesTheWait) {
  network.stop(server);
  Node& again = network.start(2, server_settings);
  network.wait(250ms);
  EXPECT_TRUE(works(caller, again));
}

TEST_F(KeysInUse, ARestartedCallerIsBackAtOnce) {
  network.crash(caller);
  Node& again = network.start(1, caller_settings);
  network.settle();
  EXPECT_TRUE(works(again, server));
}

TEST_F(KeysInUse, KeysAreRenewedWithoutLoss) {
  network.wait(59min + 50s);
  network.loses = [](const Transit& transit) { return transit.datagram.size() > 1000; };
  network.traffic.clear();
  network.send(caller, packet_between("198.51.100.1", "203.0.113.1", 200));
  const Transit delayed = network.traffic.back();
  network.wait(12s);
  EXPECT_TRUE(std::ranges::any_of(network.traffic, is_handshake));
  EXPECT_TRUE(server.device.written.empty());
  network.inject(delayed);
  network.settle();
  EXPECT_EQ(server.device.written.size(), 1);
}

TEST_F(KeysInUse, AReloadEndsOnlySessionsWhoseKeyHasChanged) {
  server_settings.reloadable.peers[0] = keyed(server_settings.reloadable.peers[0], 8, false);
  server.reload(server_settings.reloadable);
  EXPECT_TRUE(works(caller, server));

  server_settings.reloadable.peers[1] = keyed(server_settings.reloadable.peers[1], 9, false);
  server.reload(server_settings.reloadable);
  EXPECT_FALSE(network.crosses(caller, server, up));
  network.wait(5s);
  EXPECT_FALSE(network.crosses(caller, server, up));
  EXPECT_GT(server.drops(Drop::handshake_failed), 0);
  EXPECT_GT(caller.drops(Drop::handshake_failed), 0);
  EXPECT_EQ(trouble_of(caller), HandshakeTrouble::wrong_key);

  caller_settings.reloadable.peers[0] = keyed(caller_settings.reloadable.peers[0], 9);
  caller.reload(caller_settings.reloadable);
  network.settle();
  EXPECT_TRUE(works(caller, server));
  EXPECT_EQ(trouble_of(caller), std::nullopt);
}

TEST_F(KeysInUse, AnEndWithoutAKeyGetsNothingThrough) {
  network.crash(caller);
  Node& clear = network.start(1, gateway({peer_at(2, "203.0.113.0/24")}));
  EXPECT_FALSE(network.crosses(clear, server, up));
  EXPECT_EQ(server.drops(Drop::unauthenticated), clear.status().sent.datagrams);
}

TEST_F(Keys, AnyOneLostHandshakeRecordOnlyDelays) {
  for (std::size_t lost = 1; lost <= 6; ++lost) {
    network.traffic.clear();
    network.loses = [&](const Transit&) { return network.traffic.size() == lost; };
    Node& server = network.start(2, server_settings);
    Node& caller = network.start(1, caller_settings);
    network.wait(500ms);
    EXPECT_TRUE(works(caller, server)) << lost;
    network.crash(server);
    network.crash(caller);
  }
}

TEST_F(Keys, StrangersCannotUseUpAPeersHandshakes) {
  server_settings.reloadable.peers[1].endpoint = socket_of(1);
  Node& server = network.start(2, server_settings);
  network.start(66, gateway({keyed(peer_at(2, "203.0.113.0/24"), 9)}));
  const Transit hello = network.traffic.back();
  for (int i = 0; i < 1500; ++i) network.inject(hello);
  network.settle();
  EXPECT_GE(server.drops(Drop::unauthenticated), 500);
  Node& caller = network.start(1, caller_settings);
  network.settle();
  EXPECT_TRUE(works(caller, server));
}

TEST_F(Keys, TheCallerMayStartFirst) {
  Node& caller = network.start(1, caller_settings);
  network.wait(1min);
  network.send(caller, up);
  EXPECT_EQ(caller.drops(Drop::peer_not_ready), 1);
  EXPECT_EQ(trouble_of(caller), HandshakeTrouble::unanswered);
  Node& server = network.start(2, server_settings);
  network.wait(2s);
  EXPECT_TRUE(works(caller, server));
  EXPECT_EQ(trouble_of(caller), std::nullopt);
}

TEST_F(Keys, CallsThatCrossMakeOneSession) {
  server_settings.reloadable.peers[1].endpoint = socket_of(1);
  for (int round = 0; round < 8; ++round) {
    network.traffic.clear();
    Node& one = network.start(1, caller_settings);
    Node& other = network.start(2, server_settings);
    network.inject(network.traffic.front());
    network.settle();
    EXPECT_TRUE(works(one, other));
    network.crash(one);
    network.crash(other);
  }
}

TEST_F(Keys, ItDoesNotTalkToItsOwnEcho) {
  Node& caller = network.start(1, caller_settings);
  for (std::size_t i = 0; i < network.traffic.size() && i < 50; ++i) {
    network.inject({socket_of(2), socket_of(1), network.traffic[i].datagram});
    network.settle();
  }
  EXPECT_EQ(network.traffic.size(), 3) << "a hello, a cookie, and the hello with the cookie";
  EXPECT_EQ(caller.status().peers[0].session, Session::connecting);
}

TEST_F(Keys, AHelloWithoutACookieGetsASmallerAnswer) {
  network.start(2, server_settings);
  network.loses = [](const Transit& transit) { return transit.from == Location(socket_of(2)); };
  network.start(1, caller_settings);
  network.settle();
  ASSERT_EQ(network.traffic.size(), 2);
  EXPECT_LT(network.traffic[1].datagram.size(), network.traffic[0].datagram.size());
}

}  // namespace
}  // namespace bloat::daemon::test
