#include "cli/setup/address_plan.hpp"

#include <gtest/gtest.h>

namespace bloat::cli {
namespace {

std::string next_in(const char* subnet, const std::vector<const char*>& taken) {
  std::vector<Prefix> prefixes;
  prefixes.reserve(taken.size());
  for (const char* text : taken) prefixes.push_back(*Prefix::parse(text));
  const auto address = free_address(*Prefix::parse(subnet), prefixes);
  return address ? to_string(*address) : "full";
}

TEST(AddressPlan, FillsTheLowestGap) {
  EXPECT_EQ(next_in("198.51.100.9/24", {"198.51.100.9"}), "198.51.100.1");
  EXPECT_EQ(next_in("198.51.100.1/24", {"198.51.100.4", "198.51.100.1", "198.51.100.2"}),
            "198.51.100.3");
}

TEST(AddressPlan, StepsOverWholeRanges) {
  EXPECT_EQ(next_in("2001:db8::1/64", {"2001:db8::1", "2001:db8::/65"}), "2001:db8:0:0:8000::");
  EXPECT_EQ(next_in("198.51.100.1/24", {"198.51.100.0/25", "198.51.100.7", "198.51.100.128"}),
            "198.51.100.129");
}

TEST(AddressPlan, WiderNetworksAndTheOtherFamilyClaimNothing) {
  EXPECT_EQ(next_in("198.51.100.1/24", {"0.0.0.0/0", "::/0", "198.51.100.0/24", "198.51.100.1"}),
            "198.51.100.2");
}

TEST(AddressPlan, KeepsTheReservedAddressesOut) {
  EXPECT_EQ(next_in("198.51.100.1/30", {"198.51.100.1", "198.51.100.2"}), "full");
  EXPECT_EQ(next_in("198.51.100.1/31", {"198.51.100.1"}), "198.51.100.0");
  EXPECT_EQ(next_in("2001:db8::1/126", {"2001:db8::1", "2001:db8::2"}), "2001:db8::3");
  EXPECT_EQ(next_in("255.255.255.252/30", {"255.255.255.252/31", "255.255.255.254/31"}), "full");
}

}  // namespace
}  // namespace bloat::cli
