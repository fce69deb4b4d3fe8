#include "common/config/options.hpp"

#include <array>
#include <boost/program_options/options_description.hpp>
#include <sstream>

#include "common/config/loader.hpp"
#include "common/text/words.hpp"

namespace bloat {
namespace {

constexpr Scope flag_or_key = Scope::flag | Scope::general;
constexpr Scope also_per_peer = flag_or_key | Scope::peer;

constexpr auto option_table = std::to_array<OptionSpec>({
    {"config", "FILE", "read settings from an INI file whose keys are these flags' names",
     Scope::flag},
    {"check-config", "", "check the settings and exit; needs no privileges", Scope::flag},
    {"carrier", "KIND", "how datagrams travel; the kinds are listed below"},
    {"link", "DEVICE", "the Ethernet device for ethernet and snap"},
    {"listen", "ADDRESS", "the local address for ipip, or ADDRESS:PORT for udp (default :3252)"},
    {"peer", "ENDPOINT", "the only peer: a MAC, an address or a name, on udp with :PORT"},
    {"key-file", "FILE", "protect udp with DTLS and the key in FILE, from 'bloat genkey'",
     also_per_peer},
    {"require-keys", "", "insist on a key for every peer, and allow a start with no peers"},
    {"listen-tcp", "ADDRESS", "also take keyed peers by WebSocket: yes, or ADDRESS:PORT"},
    {"websocket", "URL",
     "where UDP is blocked, call the peer here: ws://, wss://, or yes for its endpoint",
     also_per_peer},
    {"proxy", "URL", "an HTTP proxy for WebSocket (default: $https_proxy)", also_per_peer},
    {"ca-file", "FILE", "the authorities to trust for wss:// (default: the system's)",
     also_per_peer},
    {"keepalive", "SECONDS",
     "send to a peer at least this often; 0 for never (default: 25 with a key, else 0)",
     also_per_peer},
    {"interface", "NAME", "the tunnel device to create (default bloat0)"},
    {"mode", "MODE", "tun (default) carries IP packets, tap Ethernet frames"},
    {"bridge", "DEVICE", "attach the tunnel device to this bridge, in tap mode"},
    {"port", "DEVICE", "wire this Ethernet device to the peer, as a cable would"},
    {"no-link-state", "", "keep the port up when the far end's link is down"},
    {"relay", "", "pass packets from one peer on to another"},
    {"address", "PREFIX", "an address of the tunnel device; repeatable", flag_or_key, true},
    {"route", "PREFIX", "a network to route into the tunnel, or 'PREFIX via ADDRESS'; repeatable",
     flag_or_key, true},
    {"mtu", "OCTETS", "the tunnel device's MTU (default 1500)"},
    {"link-mtu", "OCTETS", "use this in place of the link's or the path's MTU"},
    {"max-datagram", "OCTETS", "send no larger datagram; RFC 3252 advises 1023 on Ethernet"},
    {"framing", "FRAMING", "what to send: xml (default), auto, hessian, json-b or json-c",
     also_per_peer},
    {"repair", "", "add parity frames, from which the peer rebuilds lost ones", also_per_peer},
    {"strict", "", "send nothing that the RFC's DTD lacks"},
    {"no-verify", "", "accept datagrams whose lengths or checksums are wrong"},
    {"no-offload", "", "use no segmentation or checksum offloads"},
    {"user", "USER", "become this user once the devices are open"},
    {"metrics", "ADDRESS:PORT", "serve Prometheus metrics over HTTP"},
    {"trace", "FILE", "record packets and drops; the extension picks the format"},
    {"trace-size", "MEGABYTES", "begin a new trace file at this size (default 100)"},
    {"trace-files", "COUNT", "keep this many trace files (default 5)"},
    {"log-level", "LEVEL", "error, warning, info (default) or debug"},
    {"help", "", "show this help", Scope::flag},
    {"version", "", "show the version", Scope::flag},
    {"version", "NUMBER", "the version of the file's format", Scope::general},
    {"invite-endpoint", "ENDPOINT", "where invited sites find this hub", Scope::general},
    {"invite-websocket", "URL", "where invited sites turn if UDP is blocked", Scope::general},
    {"invite-networks", "PREFIX", "the LANs that invited sites reach through this hub",
     Scope::general, true},
    {"endpoint", "ENDPOINT", "where the peer is", Scope::peer},
    {"allowed-ips", "PREFIX", "the networks behind the peer", Scope::peer, true},
    {"site-address", "PREFIX", "the peer's own addresses on a TAP link", Scope::peer, true},
    {"vlans", "LIST", "the only VLANs that the peer sends and gets", Scope::peer, true},
    {"introducer", "", "trust the peer to introduce other sites", Scope::peer},
});

constexpr std::string_view help_heading = R"(Usage: bloatd --link DEVICE --address PREFIX [OPTIONS]
       bloatd --carrier ipip|udp --peer ENDPOINT --address PREFIX [OPTIONS]
       bloatd --config FILE [--check-config]

A tunnel that carries IP, TCP and UDP as XML (RFC 3252).

)";

constexpr std::string_view help_ending = R"(
A flag replaces the file's key of the same name. For several peers, write
[peer.NAME] sections in the file: see bloatd.conf(5). SIGHUP reloads it, and
'bloat status' shows what a running daemon is doing.

Examples:
  bloatd --link eth0 --address 198.51.100.1/24
  bloatd --carrier udp --peer 192.0.2.2:3252 --key-file lab.key \
         --address 198.51.100.1/24
  bloatd --config /etc/bloat/lab.conf --check-config
)";

std::string letters_of(std::string_view name) {
  std::string letters = lower_case(name);
  std::erase_if(letters, [](char c) { return c == '-' || c == '_' || c == ' '; });
  return letters;
}

}  // namespace

std::span<const OptionSpec> all_options() { return option_table; }

const OptionSpec* find_option(std::string_view name, Scope scope) {
  const std::string letters = letters_of(name);
  for (const OptionSpec& option : option_table) {
    if (option.is_in(scope) && letters_of(option.name) == letters) return &option;
  }
  return nullptr;
}

std::string_view nearest_option(std::string_view name, Scope scope) {
  std::vector<std::string_view> names;
  for (const OptionSpec& option : option_table) {
    if (option.is_in(scope)) names.push_back(option.name);
  }
  return nearest_name(name, names);
}

void describe_options(Scope scope, boost::program_options::options_description& described) {
  for (const OptionSpec& option : option_table) {
    if (!option.is_in(scope)) continue;
    const std::string names = option.name == "help" ? "help,h" : std::string(option.name);
    const std::string help(option.help);
    if (option.value.empty()) {
      described.add_options()(names.c_str(), help.c_str());
    } else {
      auto* value = boost::program_options::value<std::string>();
      value->value_name(std::string(option.value));
      described.add_options()(names.c_str(), value, help.c_str());
    }
  }
}

std::string help_text(CarrierTypes carriers) {
  boost::program_options::options_description described("Options", 80);
  describe_options(Scope::flag, described);
  std::ostringstream text;
  text << help_heading << described << "\nCarriers: " << carriers.front()->name << " (default)";
  for (const CarrierType* carrier : carriers.subspan(1)) text << ", " << carrier->name;
  text << ".\n" << help_ending;
  return text.str();
}

}  // namespace bloat
