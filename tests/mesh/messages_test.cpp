#include <gtest/gtest.h>

#include "daemon/mesh/candidates.hpp"
#include "daemon/mesh/site_directory.hpp"
#include "sites.hpp"
#include "support/streams.hpp"

namespace bloat::daemon {
namespace {

constexpr Ipv4Address in_lan{{203, 0, 113, 5}};
constexpr Ipv4Address in_other_lan{{203, 0, 113, 200}};
constexpr Ipv4Address outside_nat{{192, 0, 2, 9}};

TEST(MeshMessages, AnIntroductionHasTheOctetsOfTheWireFormat) {
  const Introduction sent{"b",
                          Key(std::array<std::uint8_t, Key::size>{1}),
                          {{in_lan, Port{1}}},
                          SocketAddress{outside_nat, Port{2}}};
  const NoticeOptions options = sent.write();
  Buffer expected{10, 0, 51, 1, 'b', 1};
  expected.resize(5 + Key::size);
  expected.insert(expected.end(), {1, 4, 203, 0, 113, 5, 0, 1, 1, 4, 192, 0, 2, 9, 0, 2, 0});
  EXPECT_EQ(test::to_buffer(options.octets()), expected);

  const Introduction read = Introduction::read({.options = expected}).value_or(Introduction());
  EXPECT_TRUE(read.key == sent.key && read.local == sent.local && read.outside == sent.outside);
}

TEST(MeshMessages, ANameThatIsUnsafeToLogIsRefused) {
  EXPECT_TRUE(PathRequest::read({.options = PathRequest{"east"}.write().octets()}));
  EXPECT_FALSE(PathRequest::read({.options = PathRequest{"a\nb"}.write().octets()}));
}

TEST(MeshCandidates, ASiteCannotAimProbesAtForeignNetworks) {
  const std::vector<Prefix> own{{Ipv4Address{{203, 0, 113, 1}}, 28}};
  const SocketAddress near{in_lan, Port{1}};
  const SocketAddress far{in_other_lan, Port{1}};
  const SocketAddress outside{outside_nat, Port{2}};
  Introduction site{.local = {far, near}, .outside = outside};
  EXPECT_EQ(candidates_for(site, own), (std::vector<Location>{near, outside}));
  site.behind_same_nat = true;
  EXPECT_EQ(candidates_for(site, own), (std::vector<Location>{far, near, outside}));
}

RosterPiece piece_of(Bytes roster, std::uint32_t offset) {
  const Bytes rest = roster.subspan(offset);
  return {digest_of(roster), static_cast<std::uint32_t>(roster.size()), 0, offset,
          rest.first(std::min(rest.size(), RosterPiece::max_size))};
}

TEST(SiteDirectory, PutsPiecesTogetherThroughGapsAndCopies) {
  const Buffer roster = test::roster_of(100);
  SiteDirectory directory;
  for (std::uint32_t held = 0; held < roster.size();) {
    EXPECT_EQ(directory.self(), nullptr);
    EXPECT_EQ(directory.take(piece_of(roster, held + 1)).receipt.held, held);
    const RosterPiece piece = piece_of(roster, held);
    held = directory.take(piece).receipt.held;
    EXPECT_FALSE(directory.take(piece).has_changed);
  }
  ASSERT_NE(directory.find("s99"), nullptr);
  EXPECT_EQ(directory.owner_of(Ipv4Address{{198, 51, 100, 99}}), directory.find("s99"));
  EXPECT_EQ(directory.routes(Layer::ip).size(), 2 * 99);
}

TEST(SiteDirectory, ASiteThatLeavesTheRosterIsForgotten) {
  SiteDirectory directory;
  directory.take(piece_of(test::roster_of(3), 0));
  EXPECT_NE(directory.find("s2"), nullptr);
  EXPECT_TRUE(directory.take(piece_of(test::roster_of(2), 0)).has_changed);
  EXPECT_EQ(directory.find("s2"), nullptr);
}

}  // namespace
}  // namespace bloat::daemon
