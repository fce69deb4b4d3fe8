#include <gtest/gtest.h>

#include "support/datagrams.hpp"
#include "support/packets.hpp"
#include "support/property.hpp"

namespace bloat::test {
namespace {

void expect_round_trip(const Buffer& packet, const EncodeOptions& options) {
  const Datagrams datagrams = encode(packet, options);
  for (const std::string& datagram : datagrams) ASSERT_LE(datagram.size(), options.max_datagram);
  ASSERT_EQ(decode(datagrams), packet) << packet.size() << " octets at " << options.max_datagram;
}

TEST(RoundTrip, AnyPacketSurvivesAnyLink) {
  for_all(3000, [](Choices& choices) {
    const auto room = choices.pick<std::size_t>({1500, min_datagram_size, 1023, 9000, 100'000});
    const bool equal_sizes = choices.one_in(3);
    expect_round_trip(any_packet(choices), {.max_datagram = room, .equal_sizes = equal_sizes});
  });
}

TEST(RoundTrip, AnyFrameSurvives) {
  for_all(1000, [](Choices& choices) {
    const std::size_t room = choices.between(min_datagram_size, 2000);
    const bool strict = choices.one_in(5);
    expect_round_trip(any_frame(choices),
                      {.max_datagram = room, .layer = Layer::ethernet, .strict = strict});
  });
}

TEST(RoundTrip, TheLargestPacketsSurvive) {
  for (const std::size_t room : {min_datagram_size, std::size_t{1500}, std::size_t{100'000}}) {
    for (const bool equal_sizes : {false, true}) {
      EncodeOptions options{.max_datagram = room, .equal_sizes = equal_sizes};
      for (const std::size_t size : {36'000, 48'900, 49'020, 49'100, 65'507}) {
        expect_round_trip(udp_packet(Buffer(size, 'u')), options);
      }
      expect_round_trip(ipv4_packet(1, Buffer(65'515, 'i')), options);
      expect_round_trip(tcp_packet({.ipv6 = true, .payload = Buffer(65'503, 't')}), options);
      expect_round_trip(Buffer(max_packet_size, 0x45), options);
      options.layer = Layer::ethernet;
      expect_round_trip(Buffer(max_packet_size, 0xfe), options);
    }
  }
}

TEST(RoundTrip, ShortAndEmptyPacketsSurvive) {
  for (std::size_t size = 0; size < 42; ++size) {
    expect_round_trip(Buffer(size, 0x45), {});
    expect_round_trip(Buffer(size, 0x60), {});
    expect_round_trip(Buffer(size, 0x08), {.layer = Layer::ethernet});
  }
}

TEST(Encoder, RefusesWhatItCannotCarryAndLeavesTheBatchAlone) {
  Encoder encoder;
  FragmentCounter counter;
  DatagramBatch batch;
  EXPECT_EQ(encoder.encode(Buffer(max_packet_size + 1), {}, counter, batch), Outcome::too_large);
  for (const std::size_t room : {0, 100, 540}) {
    EXPECT_EQ(encoder.encode(udp_packet(Buffer(100)), {.max_datagram = room}, counter, batch),
              Outcome::link_too_small);
  }
  EXPECT_TRUE(batch.empty());
}

TEST(Encoder, FillsEveryFragmentButTheLast) {
  const Datagrams fragments = encode(tcp_packet({.payload = Buffer(1448)}));
  ASSERT_EQ(fragments.size(), 4);
  for (std::size_t i = 0; i < 3; ++i) EXPECT_GT(fragments[i].size(), 1470);
}

TEST(Encoder, GivesABurstOfSegmentsOneSizeOnRequest) {
  Encoder encoder;
  FragmentCounter counter{995};
  DatagramBatch batch;
  for (std::uint16_t i = 0; i < 40; ++i) {
    const Buffer packet = tcp_packet({.id = static_cast<std::uint16_t>(9990 + i),
                                      .sequence = 1448U * i,
                                      .payload = Buffer(1448)});
    ASSERT_EQ(encoder.encode(packet, {.max_datagram = 1472, .equal_sizes = true}, counter, batch),
              Outcome::ok);
  }
  std::size_t changes = 0;
  for (std::size_t i = 1; i < batch.size(); ++i) changes += batch[i].size() != batch[i - 1].size();
  EXPECT_LE(changes, 2);
}

TEST(Encoder, KeepsAnIpv4FrameReadableAndWrapsOthers) {
  const EncodeOptions tap{.layer = Layer::ethernet};
  const std::string tagged = encode(ethernet_frame(udp_packet({}), 1), tap).at(0);
  EXPECT_TRUE(contains(tagged, R"(<protocol value="17"/>)"));
  EXPECT_TRUE(contains(tagged, "<vlan "));
  const std::string ipv6 = encode(ethernet_frame(tcp_packet({.ipv6 = true})), tap).at(0);
  EXPECT_TRUE(contains(ipv6, R"(<protocol value="97"/>)"));
  EXPECT_EQ(Decoder().decode(as_octets(ipv6)).layer, Layer::ethernet);
  EXPECT_EQ(Decoder().decode(as_octets(tagged)).layer, Layer::ethernet);
}

}  // namespace
}  // namespace bloat::test
