#include <fmt/core.h>

#include "common/config/ini.hpp"
#include "common/config/values.hpp"
#include "config/folder.hpp"
#include "daemon/carrier/udp/driver.hpp"
#include "support/files.hpp"

namespace bloat {
namespace {

using ConfigurationFile = ConfigFolder;
using namespace std::chrono_literals;

constexpr std::string_view clean_file =
    "carrier = udp\naddress = 198.51.100.1/24\naddress = 2001:db8::1/64\nstrict = yes\n"
    "[peer.east]\nendpoint = gateway.example:4000\nkey-file = a.key\n"
    "allowed-ips = 203.0.113.0/24\n";

std::string with_line_ends(std::string_view text, std::string_view end) {
  std::string result;
  for (const char& c : text) result += c == '\n' ? end : std::string_view(&c, 1);
  return result;
}

std::string as_utf16(std::string_view text, bool big_endian) {
  std::string result = big_endian ? "\xfe\xff" : "\xff\xfe";
  for (const char c : text) result += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return result;
}

std::string text_of(std::string_view source_file) {
  return std::string(as_text(test::read_file(test::source_path(source_file))));
}

TEST_F(ConfigurationFile, FormatOneKeepsItsMeaning) {
  write("east.key", std::string(64, '1'));
  write("roaming.key", std::string(64, '2'));
  const Settings settings = accepted(load(text_of("tests/config/format-1.conf")));

  const FixedSettings fixed{.carrier = &daemon::udp_driver,
                            .mode = Mode::tap,
                            .interface = "lab0",
                            .mtu = 9000,
                            .addresses = {prefix("198.51.100.1/24"), prefix("2001:db8:100::1/64")},
                            .bridge = "br0",
                            .listen = SocketAddress{Ipv4Address{{192, 0, 2, 1}}, Port{4000}},
                            .link_mtu = 1400,
                            .max_datagram = 1023,
                            .keyed = true,
                            .verify = false,
                            .offload = false,
                            .user = "bloat",
                            .metrics = SocketAddress{prefix("::1").address, Port{9325}}};
  EXPECT_EQ(needs_restart(settings.fixed, fixed), std::vector<std::string_view>{});

  const PeerSettings east{.name = "east",
                          .endpoint = HostName{"gateway.example", Port{3252}},
                          .allowed_ips = {prefix("198.51.100.2/32"), prefix("203.0.113.128/25")},
                          .key = key_of(0x11),
                          .keepalive = 10s,
                          .framing = Framing::json_b};
  const PeerSettings roaming{.name = "roaming",
                             .allowed_ips = {prefix("2001:db8:200::/48")},
                             .key = key_of(0x22),
                             .keepalive = 0s,
                             .framing = Framing::hessian};
  const ReloadableSettings reloadable{
      .peers = {east, roaming},
      .routes = {{prefix("203.0.113.0/26")},
                 {prefix("203.0.113.64/26"), prefix("198.51.100.2").address}},
      .framing = Framing::json_b,
      .trace = TraceSettings{"/var/log/bloat/lab #1.xml", 20'000'000, 3},
      .log_level = LogLevel::debug};
  EXPECT_TRUE(settings.reloadable == reloadable);
}

TEST_F(ConfigurationFile, ReadsTheSameHoweverItWasSaved) {
  const Settings clean = accepted(load(clean_file));
  for (const std::string& saved :
       {"\xef\xbb\xbf" + std::string(clean_file), with_line_ends(clean_file, "\r\n"),
        with_line_ends(clean_file, "\r"), with_line_ends(clean_file, " \t\n\n  "),
        with_line_ends(clean_file, " # a comment\n"), with_line_ends(clean_file, "\u00a0\n"),
        with_line_ends(clean_file, " ; it's = one\n; [too]\n"),
        as_utf16(with_line_ends(clean_file, "\r\n"), false), as_utf16(clean_file, true),
        as_utf16(clean_file, false).substr(2),
        std::string(clean_file.substr(0, clean_file.size() - 1))}) {
    EXPECT_TRUE(accepted(load(saved)) == clean) << saved;
  }
}

TEST_F(ConfigurationFile, ReadsTheSameHoweverItWasTyped) {
  const Settings clean = accepted(load(clean_file));
  for (const char* typed :
       {"CARRIER=UDP\nAddress=198.51.100.1/24,2001:DB8::1/64\nStrict=TRUE\n[Peer.east]\n"
        "Endpoint=Gateway.Example:4000\nKey_File=a.key\nAllowedIPs=203.0.113.0/24",
        "carrier = 'udp'\naddress = \"198.51.100.1/24\", \"2001:db8::1/64\"\nstrict\n"
        "[ peer . east ]\nendpoint = \"gateway.example:4000\"#c\nkey-file = \"a.key\"\n"
        "allowed-ips = '203.0.113.7/24, 203.0.113.0/24,'"}) {
    EXPECT_TRUE(accepted(load(typed)) == clean) << typed;
  }
}

TEST_F(ConfigurationFile, TheCommentedExampleShowsEveryKey) {
  const std::string example = text_of("conf/bloatd.conf");
  for (const OptionSpec& option : all_options()) {
    if (option.scopes == Scope::flag) continue;
    const auto shown = [&](std::string_view start) {
      return example.find(fmt::format("{}{} = ", start, option.name)) != std::string::npos;
    };
    EXPECT_TRUE(shown("\n") || shown("\n#")) << option.name;
  }
}

std::string hub_with(std::size_t peers, std::size_t networks_each) {
  std::string text = "carrier = udp\n";
  for (std::size_t peer = 1; peer <= peers; ++peer) {
    text += fmt::format("[peer.p{0}]\nendpoint = 192.0.2.2:{0}\nallowed-ips =", peer);
    for (std::size_t i = 0; i < networks_each; ++i) {
      text += fmt::format(" 2001:db8:{:x}:{:x}::/64", peer, i);
    }
    text += '\n';
  }
  return text;
}

TEST_F(ConfigurationFile, TakesAllThatItsLimitsAllow) {
  const auto text = hub_with(max_configured_peers, max_configured_prefixes / max_configured_peers);
  EXPECT_EQ(accepted(load(text)).reloadable.peers.size(), max_configured_peers);
}

TEST_F(ConfigurationFile, IsRefusedPastItsLimits) {
  EXPECT_EQ(refusal(load(hub_with(max_configured_peers + 1, 1))),
            "lab.conf:30002: more than 10000 peers");
  EXPECT_EQ(refusal(load(hub_with(2, max_configured_prefixes / 2 + 1))),
            "lab.conf:7: allowed-ips: more than 100000 prefixes in all");
  EXPECT_EQ(refusal(load(std::string(max_config_lines + 1, '\n'))),
            "lab.conf:100001: more than 100000 lines");
  EXPECT_EQ(refusal(load_flags({"--config", "/dev/zero"})),
            "/dev/zero: larger than the 4 MiB that a configuration may have");
}

}  // namespace
}  // namespace bloat
