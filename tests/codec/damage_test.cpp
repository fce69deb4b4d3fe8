#include <gtest/gtest.h>

#include "bloat/xml/document.hpp"
#include "support/datagrams.hpp"
#include "support/packets.hpp"

namespace bloat::test {
namespace {

using namespace std::chrono_literals;

Buffer small_segment() { return tcp_packet({.payload = Buffer(20, 'x')}); }
std::string small_datagram() { return encode(small_segment()).at(0); }

Outcome outcome_of(std::string_view datagram) {
  return Decoder().decode(as_octets(datagram)).outcome;
}

TEST(Damage, EachKindHasItsOwnReason) {
  const std::string good = small_datagram();
  EXPECT_EQ(outcome_of(replaced(good, "<ttl value=\"64", "<ttl value=\"65")),
            Outcome::bad_checksum);
  EXPECT_EQ(outcome_of(replaced(good, "<ttl value=\"64", "<ttl value=\"6")), Outcome::bad_length);
  EXPECT_EQ(outcome_of(replaced(good, "<ttl", "<ttx")), Outcome::malformed);
  EXPECT_EQ(outcome_of("\x93\x07 noise"), Outcome::not_bloat);
  EXPECT_EQ(outcome_of(""), Outcome::not_bloat);
  for (std::size_t size = 5; size < good.size(); ++size) {
    ASSERT_EQ(outcome_of(good.substr(0, size)), Outcome::truncated) << size;
  }
}

TEST(Damage, NoChangedCharacterAltersATcpPacket) {
  const std::string good = small_datagram();
  Decoder decoder;
  for (std::size_t place = 0; place < good.size(); ++place) {
    for (const int bit : {0x01, 0x20}) {
      std::string bad = good;
      bad[place] = static_cast<char>(bad[place] ^ bit);
      const Decoded decoded = decoder.decode(as_octets(bad));
      if (decoded.outcome != Outcome::ok) continue;
      ASSERT_LT(place, 102) << "only the prolog is not covered";
      ASSERT_TRUE(std::ranges::equal(decoded.packet, small_segment()));
    }
  }
}

TEST(Damage, NoVerifySkipsLengthsAndChecksums) {
  Buffer edited = small_segment();
  edited[8] = 6;
  fix_checksums(edited);
  const std::string text = replaced(small_datagram(), "<ttl value=\"64", "<ttl value=\"6");
  EXPECT_EQ(decode({text}, {.verify = false}), edited);
}

TEST(Damage, FillerBehindTheRootIsNoDamage) {
  EXPECT_EQ(decode({small_datagram() + std::string(" \r\n\0\0", 5)}), small_segment());
  EXPECT_EQ(decode({small_datagram() + std::string("<!-- x -->\0", 11)}), small_segment());
}

TEST(Damage, TheExplanationNamesTheExpectedValue) {
  Decoder decoder({.explain = true});
  const std::string good = small_datagram();
  const std::string bad = replaced(good, "<ttl value=\"64", "<ttl value=\"65");
  EXPECT_EQ(decoder.decode(as_octets(bad)).outcome, Outcome::bad_checksum);
  EXPECT_TRUE(decoder.explanation().cause.starts_with("IP checksum is "));
  EXPECT_EQ(decoder.decode(as_octets(good.substr(0, 200))).outcome, Outcome::truncated);
  EXPECT_EQ(decoder.explanation().cause, "it ends before its root does");
}

TEST(Damage, AWrapperMustHoldWhatItsProtocolSays) {
  const std::string frame = encode(Buffer(4, 0xff), {.layer = Layer::ethernet}).at(0);
  const auto no_etherip =
      xml::seal_document(as_octets(replaced(frame, "<payload>M", "<payload>A")));
  EXPECT_EQ(outcome_of(*no_etherip), Outcome::malformed);
  EXPECT_FALSE(decode_document(as_octets(*no_etherip)));
}

TEST(Budget, TextThatIsNotCanonicalIsRationedAndCanonicalTextIsNot) {
  const std::string good = small_datagram();
  const std::string loose = replaced(good, "<header", "\n<header");
  Decoder decoder({.lenient_budget = std::size_t{2048} * 100});
  std::size_t accepted = 0;
  for (auto now = 0ms; now < 1s; ++now) {
    const Outcome outcome = decoder.decode(as_octets(loose), {}, now).outcome;
    ASSERT_TRUE(outcome == Outcome::ok || outcome == Outcome::over_budget);
    accepted += outcome == Outcome::ok ? 1 : 0;
    ASSERT_EQ(decoder.decode(as_octets(good), {}, now).outcome, Outcome::ok);
  }
  EXPECT_NEAR(accepted, 105, 2);
}

}  // namespace
}  // namespace bloat::test
