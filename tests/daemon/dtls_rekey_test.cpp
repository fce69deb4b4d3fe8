// Changes of keys under traffic: the upgrade to AES-GCM, and renewals.
#include <set>

#include "daemon/carrier/dtls/record.hpp"
#include "keys.hpp"

namespace bloat::daemon::test {
namespace {

using namespace std::chrono_literals;

std::vector<dtls::Record> records_in(Bytes datagram) {
  std::vector<dtls::Record> records;
  while (const auto record = dtls::parse_record(datagram)) {
    records.push_back(*record);
    datagram = datagram.subspan(record->whole.size());
  }
  return records;
}

/// Only AES-GCM's records begin with their number, as the explicit nonce.
bool is_aes_gcm(const Transit& transit) {
  const dtls::Record record = records_in(transit.datagram).at(0);
  return load<std::uint64_t>(record.body, 0) == record.number();
}

bool mentions(const Transit& transit, std::string_view text) {
  return as_text(transit.datagram).find(text) != std::string_view::npos;
}

struct Rekeying : Keys {
  /// How many of the two ends send with AES-GCM.
  int ends_on_aes_gcm(Node& caller, Node& server) {
    EXPECT_TRUE(network.crosses(caller, server, up));
    const int count = is_aes_gcm(network.traffic.back()) ? 1 : 0;
    EXPECT_TRUE(network.crosses(server, caller, down));
    return count + (is_aes_gcm(network.traffic.back()) ? 1 : 0);
  }

  /// Sends a packet each way at every tick, and expects each to arrive.
  void expect_no_loss(Node& caller, Node& server, Duration duration) {
    for (const Time end = network.now + duration; network.now < end; network.wait(250ms)) {
      EXPECT_TRUE(network.crosses(server, caller, down));
      EXPECT_TRUE(network.crosses(caller, server, up));
    }
  }

  /// Loses the nth handshake datagram from now on.
  void lose_handshake_datagram(int nth) {
    network.loses = [nth](const Transit& transit) mutable {
      return transit.datagram[0] != 23 && --nth == 0;
    };
  }
};

TEST_F(Rekeying, ASessionIsUpgradedOnlyIfBothEndsWantIt) {
  for (const bool server_upgrades : {false, true}) {
    for (const bool caller_upgrades : {false, true}) {
      network.forget();
      network.new_nodes_upgrade = server_upgrades;
      Node& server = network.start(2, server_settings);
      network.new_nodes_upgrade = caller_upgrades;
      Node& caller = network.start(1, caller_settings);
      network.wait(1s);
      const bool both = server_upgrades && caller_upgrades;
      EXPECT_EQ(std::ranges::count_if(network.traffic, is_handshake), both ? 10 : 5);
      EXPECT_EQ(ends_on_aes_gcm(caller, server), both ? 2 : 0);
      network.crash(server);
      network.crash(caller);
    }
  }
}

TEST_F(Rekeying, NoLostDatagramOfAnUpgradeCostsAPacket) {
  for (int lost = 7; lost <= 12; ++lost) {
    SCOPED_TRACE(lost);
    lose_handshake_datagram(lost);
    Node& server = network.start(2, server_settings);
    Node& caller = network.start(1, caller_settings);
    network.settle();
    expect_no_loss(caller, server, 1s);
    EXPECT_EQ(ends_on_aes_gcm(caller, server), 2);
    network.crash(server);
    network.crash(caller);
  }
}

TEST_F(Rekeying, NoLostDatagramOfARenewalCostsAPacket) {
  Node& server = network.start(2, server_settings);
  Node& caller = network.start(1, caller_settings);
  network.settle();
  for (int lost = 1; lost <= 12; ++lost) {
    SCOPED_TRACE(lost);
    const Time began = caller.peers.all()[0]->liveness.session_began;
    network.now = began + 1h - 500ms;
    lose_handshake_datagram(lost);
    expect_no_loss(caller, server, 2s);
    EXPECT_GT(caller.peers.all()[0]->liveness.session_began, began);
    EXPECT_EQ(ends_on_aes_gcm(caller, server), 2);
  }
}

TEST_F(Rekeying, AnUpgradeThatCannotFinishIsGivenUpAndTheSessionGoesOn) {
  network.loses = [](const Transit& transit) { return mentions(transit, "bloat-aes-upgrade"); };
  Node& server = network.start(2, server_settings);
  Node& caller = network.start(1, caller_settings);
  network.settle();
  expect_no_loss(caller, server, 30s);
  network.forget();
  expect_no_loss(caller, server, 30s);
  EXPECT_EQ(std::ranges::count_if(network.traffic, is_handshake), 0);
  EXPECT_EQ(ends_on_aes_gcm(caller, server), 0);
}

TEST_F(Rekeying, ARestartDuringAnUpgradeDelaysNothingAndBlamesNoKey) {
  for (int lost = 7; lost <= 12; ++lost) {
    SCOPED_TRACE(lost);
    lose_handshake_datagram(lost);
    Node& first = network.start(2, server_settings);
    Node& caller = network.start(1, caller_settings);
    network.settle();
    network.crash(first);
    Node& server = network.start(2, server_settings);
    network.send(caller, up);
    EXPECT_EQ(warnings_of([&] { network.wait(3750ms); }), "");
    EXPECT_EQ(ends_on_aes_gcm(caller, server), 2);
    network.crash(server);
    network.crash(caller);
  }
}

TEST_F(Rekeying, ARecordUnderTheOldKeysCountsOnceAndMovesNobody) {
  lose_handshake_datagram(7);
  Node& server = network.start(2, server_settings);
  Node& caller = network.start(1, caller_settings);
  network.settle();
  network.loses = [](const Transit&) { return true; };
  network.send(server, down);
  Transit delayed = network.traffic.back();
  network.loses = [](const Transit& transit) {
    return transit.datagram[0] == 23 && transit.from == Location(socket_of(2));
  };
  network.wait(500ms);
  network.loses = [](const Transit&) { return false; };
  ASSERT_EQ(ends_on_aes_gcm(caller, server), 2);
  ASSERT_FALSE(is_aes_gcm(delayed));

  network.forget();
  for (const int source : {66, 2}) {
    delayed.from = socket_of(source);
    network.inject(delayed);
    network.settle();
  }
  EXPECT_EQ(caller.device.written, std::vector(1, down));
  EXPECT_EQ(caller.drops(Drop::replayed), 1);
  EXPECT_EQ(caller.peers.all()[0]->location, Location(socket_of(2)));
}

/// Repeated flights, and batches that a busy link has refused, are encrypted again.
TEST_F(Rekeying, NoRecordNumberLeavesTwice) {
  PoorPath path(network, 1s, 0.2, 1);
  Node& server = network.start(2, server_settings);
  Node& caller = network.start(1, caller_settings);
  for (int i = 0; i < 80; ++i) {
    caller.link->room = i < 40 ? SIZE_MAX : 2;
    network.send(caller, up);
    caller.link->room = SIZE_MAX;
    network.send(server, down);
    path.wait(250ms);
  }
  EXPECT_TRUE(is_aes_gcm(network.traffic.back()));
  std::set<std::pair<Location, std::uint64_t>> numbers;
  for (const Transit& transit : network.traffic) {
    for (const dtls::Record& record : records_in(transit.datagram)) {
      if (!record.encrypted()) continue;
      EXPECT_TRUE(numbers.emplace(transit.from, record.number()).second) << record.sequence;
    }
  }
  EXPECT_GT(numbers.size(), 300);
}

}  // namespace
}  // namespace bloat::daemon::test
