#include <fmt/format.h>
#include <gtest/gtest.h>

#include "bloat/base/text.hpp"
#include "cli/setup/address_plan.hpp"
#include "invitations.hpp"
#include "support/property.hpp"

namespace bloat::cli {
namespace {

// Lines of format 1 wait in people's mail, so every release must read this one.
const std::string format_1_line =
    "bloat-invite-v1-acismv6mzx2incu4gyjcsi7luchtzv4pyxvyphrlblfukbvzzlt5qcidaxoaizlbon2ba2dvmi"
    "xgk6dbnvygyzj2gqydamaxo5zxgorpf5uhkyromv4gc3lqnrss6ytmn5qxiaqeyyzwiaiycaqacdnyaaaaaaaaaaaa"
    "aaaaaaauaaiezmahcaa4aicmmm3eaimbaiabbw4aaaaaaaaaaaaaaaaaaasaaecmwadrcaoaaaaaadhqaqh7";

std::string complaint_about(std::string_view text) {
  const auto invitation = read_invitation(text);
  return invitation ? "" : invitation.error().cause;
}

TEST(Invitation, FormatOneIsRead) {
  const auto invitation = read_invitation(format_1_line);
  ASSERT_TRUE(invitation);
  EXPECT_EQ(invitation->site, "east");
  EXPECT_EQ(to_hex(invitation->key.secret()),
            "2657cccdf4868a9c36122923eba08f3cd78fc5eb879e2b0acb4506b9cae7d809");
  EXPECT_EQ(list_of(invitation->addresses), "198.51.100.2/24, 2001:db8::2/64");
  EXPECT_EQ(list_of(invitation->networks), "203.0.113.16/28");
  const HubDescription& hub = invitation->hub;
  EXPECT_EQ(to_string(hub.endpoint), "hub.example:4000");
  EXPECT_TRUE(hub.takes_websocket && hub.mode == Mode::tap && hub.mtu == 1500);
  EXPECT_EQ(hub.websocket_url, "wss://hub.example/bloat");
  EXPECT_EQ(list_of(hub.addresses), "198.51.100.1/24, 2001:db8::1/64");
  EXPECT_EQ(list_of(hub.networks), "203.0.113.0/28");
}

TEST(Invitation, SurvivesAnyWrappingAndQuoting) {
  test::for_all(200, [](test::Choices& choices) {
    const Invitation invitation = test::some_invitation(choices);
    const std::string line = to_line(invitation);
    const std::size_t width = choices.between(1, 80);
    const char* quote = choices.pick({"", "\t", "> ", ">>", "| ", "# ", " JD> ", "\u00a0\u200b"});
    const char* end = choices.pick({"\n", "\r\n", " \r\n", "=\r\n", "\\\n", "\n\n", "\r"});
    std::string mail = choices.pick({"", "Here is your bloat invite, very secret:\n\"", "<"});
    for (std::size_t at = 0; at < line.size(); at += width) {
      mail += (at == 0 ? "\n" : end) + (quote + line.substr(at, width));
    }
    const auto read = read_invitation(mail + choices.pick({"", "\".\n-- \nJD", "> and so on"}));
    ASSERT_TRUE(read) << mail;
    EXPECT_TRUE(*read == invitation);
  });
}

TEST(Invitation, InitialsAreToldFromItsOwnLetters) {
  const std::string head = format_1_line.substr(0, format_1_line.size() - 3);
  const std::string tail = format_1_line.substr(head.size());
  EXPECT_EQ(complaint_about("<" + head + "\n" + tail + "> it is"), "");
  for (const std::string quote : {"JD> ", "jd> ", "    Jane> ", "> AB> > "}) {
    EXPECT_EQ(complaint_about(fmt::format("{0}{1}\n{0}{2}", quote, head, tail)), "") << quote;
  }
}

TEST(Invitation, EveryChangedLostOrAddedCharacterIsNoticed) {
  const std::string& line = format_1_line;
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (line[at] == '-') continue;
    const std::string other(1, line[at] == 'q' ? 'r' : 'q');
    EXPECT_FALSE(read_invitation(line.substr(0, at) + other + line.substr(at + 1))) << at;
    EXPECT_FALSE(read_invitation(line.substr(0, at) + line.substr(at + 1))) << at;
    EXPECT_FALSE(read_invitation(line.substr(0, at + 1) + other + line.substr(at + 1))) << at;
    EXPECT_FALSE(read_invitation(line.substr(0, at))) << at;
  }
}

TEST(Invitation, ALaterFormatIsNamed) {
  std::string line = format_1_line;
  line.replace(line.find("v1"), 2, "v12");
  EXPECT_NE(complaint_about(line).find("in format 12"), std::string::npos);
}

TEST(Invitation, OneMayStandTwiceButTwoAreRefused) {
  Invitation other = *read_invitation(format_1_line);
  other.site = "west";
  EXPECT_EQ(complaint_about(format_1_line + "\n> " + format_1_line), "");
  EXPECT_NE(complaint_about(format_1_line + "\n" + to_line(other)).find("several"),
            std::string::npos);
}

TEST(Invitation, ARightChecksumLetsNoUnsafeTextIn) {
  for (const std::string text : {"a\nuser = root", "a #b", "a\"", "a\rb", "a;b"}) {
    std::vector forged(3, *read_invitation(format_1_line));
    forged[0].site = text;
    forged[1].hub.endpoint = HostName{text, default_udp_port};
    forged[2].hub.websocket_url = "wss://hub.example/" + text;
    for (const Invitation& each : forged) EXPECT_FALSE(read_invitation(to_line(each))) << text;
  }
}

TEST(Invitation, TheLargestFitsOneLineOfATerminal) {
  Invitation large = *read_invitation(format_1_line);
  const Prefix prefix = *Prefix::parse("2001:db8::1/64");
  large.site = std::string(64, 's');
  large.hub.endpoint = *parse_hub_endpoint(std::string(247, 'h'), Port{65535});
  large.hub.websocket_url = "wss://h/" + std::string(247, 'p');
  large.addresses = large.hub.addresses = std::vector(max_lab_addresses, prefix);
  large.networks = large.hub.networks = std::vector(max_lab_networks, prefix);
  const auto read = read_invitation(to_line(large));
  EXPECT_TRUE(read && *read == large);
  EXPECT_LT(to_line(large).size(), 4095U);
}

}  // namespace
}  // namespace bloat::cli
