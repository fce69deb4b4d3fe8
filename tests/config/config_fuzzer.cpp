// Any file gives either settings that hold together or a message that is safe to show.
#include <fmt/core.h>

#include <set>

#include "bloat/base/text.hpp"
#include "common/config/ini.hpp"
#include "common/config/interpret.hpp"
#include "daemon/carrier/drivers.hpp"
#include "support/fuzz.hpp"

namespace bloat {
namespace {

Key key_named_by(const Entry& entry) {
  std::array<std::uint8_t, Key::size> octets{};
  std::copy_n(entry.value.begin(), std::min(entry.value.size(), Key::size), octets.begin());
  return Key(octets);
}

void check_peers(const Settings& settings) {
  std::set<Prefix> networks;
  for (const PeerSettings& peer : settings.reloadable.peers) {
    test::require(peer.key.has_value() == settings.fixed.keyed, "all peers have keys, or none");
    test::require(peer.endpoint || peer.key, "a peer can be recognised");
    test::require(!settings.fixed.strict || peer.framing == Framing::xml, "strict means xml");
    if (peer.endpoint) {
      test::require(parse_endpoint(to_string(*peer.endpoint)) == peer.endpoint, "endpoints print");
    }
    for (const Prefix& network : peer.allowed_ips) {
      test::require(networks.insert(network).second, "a network has one peer");
      test::require(Prefix::parse(to_string(network)) == network.network(), "networks print");
    }
  }
}

std::string seed_value(test::Choices& choices, const OptionSpec& option) {
  if (option.value.empty()) return choices.pick({"yes", "Off", "1"});
  if (option.is_list) return choices.pick({"::/0", "192.0.2.0/24 via 192.0.2.1", "::1, '::2'"});
  return choices.pick({"1", "1400", "tap", "json-b", "debug", "\"a #b\"", ":80", "[::1]:9", "a.b",
                       "192.0.2.1:1", "02:00:00:00:00:01"});
}

}  // namespace

Buffer test::fuzz_seed(Choices& choices) {
  std::string text = choices.pick({"carrier = udp\n", "carrier=ipip\r\n", "link = eth0 ; c\n",
                                   "carrier = udp\nkey-file = k\n"});
  for (auto count = choices.up_to(2); count > 0; --count) {
    const OptionSpec& option = all_options()[choices.up_to(all_options().size() - 1)];
    text += fmt::format("{} = {}\n", option.name, seed_value(choices, option));
  }
  for (auto peer = choices.up_to(3); peer > 0; --peer) {
    text +=
        fmt::format("[peer.p{0}]\nendpoint = 192.0.2.{0}\nallowed-ips = 2001:db8:{0}::/48\n", peer);
  }
  return {text.begin(), text.end()};
}

void test::fuzz(Bytes input) {
  static_cast<void>(parse_key_file(input));
  try {
    check_peers(interpret(parse_ini(input), daemon::carrier_types(), key_named_by));
  } catch (const ConfigError& mistake) {
    const std::string& cause = mistake.error.cause;
    require(!cause.empty() && printable(cause, 1000) == cause, "a message is short and printable");
  }
}

}  // namespace bloat
