#include "cli/setup/advice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>

#include "cli/setup/address_plan.hpp"
#include "cli/setup/local_networks.hpp"
#include "cli/setup/service.hpp"

namespace bloat::cli {

bool is_forwarding(bool ipv6) {
  std::ifstream variable(ipv6 ? "/proc/sys/net/ipv6/conf/all/forwarding"
                              : "/proc/sys/net/ipv4/ip_forward");
  return variable.get() != '0';
}

std::string forwarding_command(bool ipv6) {
  return ipv6 ? "sysctl -w net.ipv6.conf.all.forwarding=1" : "sysctl -w net.ipv4.ip_forward=1";
}

void warn_of_clashes(const std::vector<Prefix>& networks) {
  for (const Clash& clash : find_clashes(networks, local_networks(), {})) {
    warn(to_string(clash) + "; this host can reach only one of the two");
  }
}

void advise_on_lans(const std::vector<Prefix>& lans) {
  if (lans.empty()) return;
  tell(fmt::format("Hosts in {} need a route to the lab through this one.", list_of(lans)));
  for (const bool ipv6 : {false, true}) {
    const auto is_of_family = [&](const Prefix& lan) { return lan.address.is_v6() == ipv6; };
    if (std::ranges::any_of(lans, is_of_family) && !is_forwarding(ipv6)) {
      tell("This host must forward for them: " + forwarding_command(ipv6));
    }
  }
}

void warn_of_privileged_port(const LabFile& lab, Port port) {
  unsigned first_open = 0;
  std::ifstream("/proc/sys/net/ipv4/ip_unprivileged_port_start") >> first_open;
  const auto number = static_cast<unsigned>(port);
  if (!lab.unit() || number >= first_open) return;
  warn(
      fmt::format("the service is not root, so port {0} needs: sysctl -w "
                  "net.ipv4.ip_unprivileged_port_start={0}",
                  number));
}

void advise_on_proxy(const LabFile& lab) {
  const bool has_proxy =
      std::getenv("https_proxy") != nullptr || std::getenv("HTTPS_PROXY") != nullptr;
  if (!has_proxy || !managed_unit(lab)) return;
  tell(
      fmt::format("The service does not see this shell's https_proxy. If this network needs it,\n"
                  "put `proxy = URL` at the end of {}.",
                  lab.path_word()));
}

}  // namespace bloat::cli
