#include <fmt/core.h>

#include <algorithm>

#include "cli/doctor/setup.hpp"
#include "cli/setup/address_plan.hpp"
#include "cli/setup/advice.hpp"
#include "cli/setup/local_networks.hpp"
#include "common/config/values.hpp"

namespace bloat::cli {
namespace {

void add_prefixes(std::vector<Prefix>& all, const std::vector<Prefix>& more) {
  all.insert(all.end(), more.begin(), more.end());
}

/// From the running daemon if there is one, since that also knows the other sites' LANs.
std::vector<Prefix> networks_of(const Setup& setup) {
  std::vector<Prefix> networks;
  if (setup.daemon) {
    networks = setup.daemon->status.addresses;
    for (const PeerSnapshot& peer : setup.daemon->status.peers) {
      add_prefixes(networks, peer.allowed_ips);
      add_prefixes(networks, peer.learned_ips);
    }
    return networks;
  }
  networks = listed_in(setup.config.general, "address");
  for (const PeerSection& peer : setup.config.peers) {
    add_prefixes(networks, listed_in(peer.keys, "allowed-ips"));
  }
  return networks;
}

void check_clashes(const Setup& setup, Findings& findings) {
  constexpr std::size_t most_shown = 10;
  std::vector<std::string> own_devices;
  if (setup.daemon) own_devices.push_back(setup.daemon->listener.socket.interface);
  if (const Entry* bridge = setup.config.general.find("bridge")) {
    own_devices.push_back(bridge->value);
  }
  auto clashes = find_clashes(networks_of(setup), local_networks(), own_devices);
  clashes.resize(std::min(clashes.size(), most_shown));
  for (const Clash& clash : clashes) {
    findings.push_back({fmt::format("A subnet is in two places: {}.", to_string(clash)),
                        {"This host reaches each address in only one of them. Give one of the two "
                         "other addresses.",
                         "To see the local one, run: ip route show table all dev " +
                             shell_word(clash.local.device)}});
  }
}

void check_forwarding(const Setup& setup, Findings& findings) {
  const std::vector<Prefix> lans = listed_in(setup.config.general, "invite-networks");
  for (const bool ipv6 : {false, true}) {
    std::vector<Prefix> unreachable = lans;
    std::erase_if(unreachable, [&](const Prefix& lan) {
      return lan.address.is_v6() != ipv6 || lan == host_prefix(lan.address);
    });
    if (unreachable.empty() || is_forwarding(ipv6)) continue;
    findings.push_back(
        {fmt::format("Forwarding is off, so the lab cannot reach {} behind this host.",
                     list_of(unreachable)),
         {"Run: " + forwarding_command(ipv6),
          "To keep it after a reboot, put that setting in /etc/sysctl.d/bloat.conf."}});
  }
}

/// A hub is a daemon that several peers call.
void check_relaying(const Setup& setup, Findings& findings) {
  const Entry* relay = setup.config.general.find("relay");
  const auto callers = std::ranges::count_if(setup.config.peers, [](const PeerSection& peer) {
    return peer.keys.find("endpoint") == nullptr;
  });
  if (callers < 2 || (relay != nullptr && parse_switch(relay->value) == true)) return;
  const std::vector<Prefix> addresses = listed_in(setup.config.general, "address");
  if (addresses.empty() || is_forwarding(addresses.front().address.is_v6())) return;
  findings.push_back(
      {.what =
           "Forwarding is off and this hub does not relay, so its peers cannot reach each other.",
       .advice = {fmt::format("If they should, put `relay = yes` in {}.", setup.where()),
                  setup.restart_advice()},
       .is_problem = false});
}

}  // namespace

void check_host(const Setup& setup, Findings& findings) {
  check_clashes(setup, findings);
  check_forwarding(setup, findings);
  check_relaying(setup, findings);
}

}  // namespace bloat::cli
