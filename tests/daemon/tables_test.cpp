#include <gtest/gtest.h>

#include "network.hpp"
#include "support/property.hpp"

namespace bloat::daemon::test {
namespace {

using namespace std::chrono_literals;

IpAddress address_in_lab(bloat::test::Choices& choices) {
  return Ipv4Address{{198, 51, 100, static_cast<std::uint8_t>(choices.up_to(255))}};
}

Prefix network_in_lab(bloat::test::Choices& choices) {
  const IpAddress address = address_in_lab(choices);
  return Prefix{address, choices.pick<std::uint8_t>({0, 24, 25, 26, 28, 31, 32})}.network();
}

TEST(PrefixTable, AgreesWithASearch) {
  bloat::test::for_all(100, [](bloat::test::Choices& choices) {
    std::vector<Prefix> prefixes(choices.up_to(20));
    PrefixTable<Prefix> table;
    for (Prefix& network : prefixes) table.insert(network = network_in_lab(choices), &network);
    const IpAddress address = address_in_lab(choices);
    int longest = -1;
    for (const Prefix& network : prefixes) {
      if (network.contains(address)) longest = std::max<int>(longest, network.length);
    }
    const Prefix* found = table.find(address);
    EXPECT_EQ(found != nullptr && found->contains(address) ? found->length : -1, longest);
    EXPECT_EQ(table.find(ip("2001:db8::1")), nullptr);
  });
}

TEST(AgingTable, ForgetsTheOldAndStaysBounded) {
  AgingTable<int, int> table(64, 10s);
  Time now;
  for (int key = 0; key < 10'000; ++key) table.put(key, -key, now += 1us);
  int held = 0;
  for (int key = 0; key < 10'000; ++key) held += table.find(key, now) != nullptr ? 1 : 0;
  EXPECT_EQ(held, 64);
  ASSERT_NE(table.find(9999, now + 9s), nullptr);
  EXPECT_EQ(*table.find(9999, now + 9s), -9999);
  EXPECT_EQ(table.find(9999, now + 10s), nullptr);
}

}  // namespace
}  // namespace bloat::daemon::test
