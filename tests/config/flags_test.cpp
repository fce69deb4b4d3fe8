#include "config/folder.hpp"
#include "daemon/carrier/ethernet/driver.hpp"

namespace bloat {
namespace {

using Flags = ConfigFolder;

TEST_F(Flags, ALinkAndAnAddressAreEnough) {
  const Settings expected{.fixed = {.carrier = &daemon::ethernet_driver,
                                    .addresses = {prefix("198.51.100.1/24")},
                                    .link = "eth0"}};
  EXPECT_TRUE(accepted(load_flags({"--link", "eth0", "--address=198.51.100.1/24"})) == expected);
}

TEST_F(Flags, ALonePeerGetsTheDefaultPortAndNoRoutes) {
  const Settings settings = accepted(load_flags({"--carrier", "udp", "--peer", "2001:db8::2"}));
  const std::vector<PeerSettings> expected{
      {.name = "default", .endpoint = endpoint("[2001:db8::2]:3252"), .lone = true}};
  EXPECT_TRUE(settings.reloadable.peers == expected);
}

TEST_F(Flags, AKeyAloneWaitsForWhoeverHasIt) {
  const Settings settings = accepted(load_flags({"--carrier", "udp", "--key-file", path("a.key")}));
  const std::vector<PeerSettings> expected{{.name = "default", .lone = true, .key = key_of(0xaa)}};
  EXPECT_TRUE(settings.reloadable.peers == expected);
  EXPECT_TRUE(settings.fixed.keyed);
}

TEST_F(Flags, ReplaceTheKeysOfTheFile) {
  const Settings settings = accepted(load("link = eth0\nmtu = 1400\naddress = 198.51.100.1/24",
                                          {"--link", "eth1", "--address", "198.51.100.2/24"}));
  EXPECT_EQ(settings.fixed.link, "eth1");
  EXPECT_EQ(settings.fixed.mtu, 1400U);
  EXPECT_EQ(settings.fixed.addresses, std::vector{prefix("198.51.100.2/24")});
}

TEST_F(Flags, ChooseTheAction) {
  const auto action = [](const char* flag) { return loader_for({flag})->action(); };
  EXPECT_EQ(action("-h"), Action::show_help);
  EXPECT_EQ(action("--version"), Action::show_version);
  EXPECT_EQ(action("--check-config"), Action::check_config);
  EXPECT_EQ(action("--strict"), Action::run);
}

TEST_F(Flags, MistakesAreNamed) {
  const std::vector<std::pair<std::vector<std::string>, std::string_view>> cases{
      {{}, "no link is named"},
      {{"--adress", "198.51.100.1/24"}, "unknown flag '--adress'; did you mean '--address'?"},
      {{"--int=x"}, "unknown flag '--int'; did you mean '--interface'?"},
      {{"--allowed-ips", "::/0"}, "allowed-ips is only for a [peer.NAME] section"},
      {{"lab.conf"}, "unexpected argument 'lab.conf'"},
      {{"--link"}, "the required argument for option '--link' is missing"},
      {{"--link", "--strict"}, "--link: the value is missing"},
      {{"--link", ""}, "--link: the value is missing"},
      {{"--link", "eth0", "--link", "eth1"}, "--link: given twice"},
      {{"--link", "eth0", "--mtu", "\x1b[2J"}, "--mtu: '\\x1b[2J' is not a whole number"},
      {{"--config", path("none.conf")}, "none.conf: cannot read it: No such file"},
      {{"--config", write("lab.conf", "link = eth0"), "--mtu", "1"}, "--mtu: '1' is not"},
  };
  for (const auto& [flags, start] : cases) {
    EXPECT_EQ(refusal(load_flags(flags)).substr(0, start.size()), start);
  }
}

}  // namespace
}  // namespace bloat
