// No text, and no contents under a right checksum, give a site's file a key or a section that
// `bloat join` does not write by itself.
#include <algorithm>
#include <set>

#include "bloat/base/text.hpp"
#include "cli/setup/armour.hpp"
#include "cli/setup/templates.hpp"
#include "common/config/ini.hpp"
#include "invitations.hpp"
#include "support/fuzz.hpp"

namespace bloat {
namespace {

void require_only(const Section& section, const std::set<std::string_view>& keys) {
  for (const OptionSpec& option : all_options()) {
    test::require(section.find(option.name) == nullptr || keys.contains(option.name),
                  "an invitation adds no key");
  }
}

void check_reading(std::string_view text) {
  const auto invitation = cli::read_invitation(text);
  if (!invitation) {
    const std::string& cause = invitation.error().cause;
    return test::require(printable(cause, 200) == cause, "a message is short and printable");
  }
  const auto again = cli::read_invitation(to_line(*invitation));
  test::require(again && *again == *invitation, "an invitation prints");

  const ConfigFile file = parse_ini(as_octets(site_configuration(*invitation, "bloat0", "a.key")));
  test::require(file.peers.size() == 1, "the hub is the only peer");
  test::require(file.peers[0].keys.find("key-file")->value == "a.key", "the key file is ours");
  require_only(file.general, {"version", "interface", "mode", "address", "mtu", "route",
                              "invite-networks", "carrier", "listen", "framing"});
  require_only(file.peers[0].keys,
               {"endpoint", "key-file", "allowed-ips", "site-address", "introducer", "websocket"});
}

}  // namespace

Buffer test::fuzz_seed(Choices& choices) {
  const std::string line = to_line(some_invitation(choices));
  if (choices.one_in(2)) return *cli::unarmour(line).contents;
  const std::string mail = "Hello,\r\n> " + line.substr(0, 40) + "\r\nJD> " + line.substr(40);
  return {mail.begin(), mail.end()};
}

void test::fuzz(Bytes input) {
  check_reading(as_text(input));
  check_reading(cli::armour(input.first(std::min(input.size(), cli::max_armoured_size))));
}

}  // namespace bloat
