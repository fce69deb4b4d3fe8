#include <gtest/gtest.h>

#include <deque>

#include "bloat/base/cursor.hpp"
#include "support/datagrams.hpp"
#include "support/packets.hpp"

namespace bloat::test {
namespace {

using namespace std::chrono_literals;

/// Without a checksum, so that only reassembly can keep two of them apart.
Datagrams fragments_of(char filler, std::uint16_t id, std::size_t room = 1500) {
  return encode(udp_packet(Buffer(1400, filler), false), {.max_datagram = room}, id);
}

class Reassembly : public testing::Test {
 protected:
  Outcome feed(const std::string& datagram, std::uint64_t sender = 0) {
    last = decoder.decode(as_octets(datagram), SenderId{sender}, now);
    return last.outcome;
  }

  Outcome feed_rest(const Datagrams& fragments, std::uint64_t sender = 0) {
    for (std::size_t i = 1; i < fragments.size(); ++i) feed(fragments[i], sender);
    return last.outcome;
  }

  Decoder decoder;
  Decoded last;
  std::chrono::nanoseconds now{};
};

TEST_F(Reassembly, ACopyIsDroppedAlone) {
  const Datagrams fragments = fragments_of('a', 1);
  EXPECT_EQ(feed(fragments[0]), Outcome::pending);
  EXPECT_EQ(feed(fragments[0]), Outcome::duplicate_fragment);
  EXPECT_EQ(feed_rest(fragments), Outcome::ok);
  EXPECT_EQ(last.datagrams, fragments.size());
  EXPECT_EQ(decoder.partial_packets(), 0);
}

TEST_F(Reassembly, AnOverlapOrAContradictionDropsThePacket) {
  const Datagrams fragments = fragments_of('a', 1);
  for (const std::string& other : {fragments_of('b', 1)[0], fragments_of('a', 1, 1200)[1]}) {
    feed(fragments[0]);
    EXPECT_EQ(feed(other), Outcome::bad_fragment);
    EXPECT_EQ(last.datagrams, 2);
    EXPECT_EQ(decoder.partial_packets(), 0);
  }
}

TEST_F(Reassembly, SendersAreKeptApart) {
  feed(fragments_of('a', 1)[0], 1);
  EXPECT_EQ(feed_rest(fragments_of('b', 1), 2), Outcome::pending);
  EXPECT_EQ(feed_rest(fragments_of('a', 1), 1), Outcome::ok);
}

TEST_F(Reassembly, AnOverduePacketIsForgotten) {
  feed(fragments_of('a', 1)[0]);
  now += 1001ms;
  EXPECT_EQ(feed_rest(fragments_of('b', 1)), Outcome::pending);
  EXPECT_EQ(decoder.abandoned_packets(), 1);
  decoder.expire(now + 2s);
  EXPECT_EQ(decoder.partial_packets(), 0);
}

TEST_F(Reassembly, APacketIsForgottenBeforeItsIdComesRound) {
  feed(fragments_of('a', 1)[0]);
  feed(fragments_of('x', 30'000)[0]);
  EXPECT_EQ(feed_rest(fragments_of('b', 1)), Outcome::pending);
}

TEST_F(Reassembly, AFloodIsBoundedAndCostsOnlyTheFlooder) {
  const Datagrams honest = fragments_of('a', 1);
  feed(honest[0], 1);
  for (std::uint16_t id = 0; id < 500; ++id) feed(fragments_of('x', id)[0], 2);
  EXPECT_EQ(decoder.partial_packets(), 1 + DecodeOptions().max_partial_per_sender);
  EXPECT_EQ(feed_rest(honest, 1), Outcome::ok);

  for (std::uint64_t sender = 3; sender < 1000; ++sender) feed(honest[0], sender);
  EXPECT_EQ(decoder.partial_packets(), DecodeOptions().max_partial);
}

/// The payload's first and last words are the packet's number, so a splice shows.
TEST_F(Reassembly, LossCopiesAndReorderingNeverSpliceWhileIdsWrap) {
  constexpr std::uint32_t packets = 10'000;
  constexpr std::uint16_t skipped_ids = 31;  // So they wrap every 2,048 packets.
  // With room for every packet, nothing but the distance between ids removes a stale one.
  decoder = Decoder({.max_partial = packets, .max_partial_per_sender = packets});
  std::minstd_rand dice(1);
  Encoder encoder;
  FragmentCounter counter;
  DatagramBatch batch;
  std::deque<std::string> late;
  Buffer packet = udp_packet(Buffer(512), false);
  std::uint32_t delivered = 0;
  const auto receive = [&](Bytes datagram) {
    const Decoded decoded = decoder.decode(datagram);
    if (decoded.outcome != Outcome::ok) return;
    ++delivered;
    ASSERT_EQ(load<std::uint32_t>(decoded.packet, 28), load<std::uint32_t>(decoded.packet, 536));
  };

  for (std::uint32_t number = 0; number < packets; ++number) {
    store<std::uint32_t>(packet, 28, number);
    store<std::uint32_t>(packet, 536, number);
    batch.clear();
    ASSERT_EQ(encoder.encode(packet, {}, counter, batch), Outcome::ok);
    ASSERT_EQ(batch.size(), 2);
    counter.next += skipped_ids;
    for (std::size_t i = 0; i < batch.size(); ++i) {
      const auto fate = dice() % 10;  // 0 is lost, 1 is late, 2 comes twice.
      if (fate >= 2) receive(batch[i]);
      if (fate == 1 || fate == 2) late.emplace_back(as_text(batch[i]));
    }
    for (; late.size() > 10; late.pop_front()) receive(as_octets(late.front()));
  }
  EXPECT_GT(delivered, packets * 3 / 4);
}

}  // namespace
}  // namespace bloat::test
