#include "cli/setup/local_networks.hpp"

#include <fmt/core.h>
#include <ifaddrs.h>
#include <net/route.h>

#include <algorithm>
#include <bit>
#include <fstream>
#include <memory>
#include <sstream>

#include "bloat/base/text.hpp"
#include "cli/setup/address_plan.hpp"
#include "common/net/endpoint.hpp"

namespace bloat::cli {
namespace {

std::uint8_t length_of_mask(const IpAddress& mask) {
  unsigned length = 0;
  for (const std::uint8_t octet : mask.octets()) length += std::popcount(octet);
  return length;
}

void add_subnets(std::vector<LocalNetwork>& networks) {
  ifaddrs* first = nullptr;
  if (::getifaddrs(&first) != 0) return;
  const std::unique_ptr<ifaddrs, void (*)(ifaddrs*)> list(first, ::freeifaddrs);
  for (const ifaddrs* each = first; each != nullptr; each = each->ifa_next) {
    if (each->ifa_addr == nullptr || each->ifa_netmask == nullptr) continue;
    if (each->ifa_addr->sa_family != AF_INET && each->ifa_addr->sa_family != AF_INET6) continue;
    const Prefix address{SocketAddress::from_native(*each->ifa_addr).address,
                         length_of_mask(SocketAddress::from_native(*each->ifa_netmask).address)};
    const std::string label = each->ifa_name;  // "eth0:1" is on eth0.
    networks.push_back({address.network(), label.substr(0, label.find(':'))});
  }
}

/// The kernel prints each address there as a hex number in the machine's byte order.
void add_ipv4_routes(std::vector<LocalNetwork>& networks) {
  const auto address_of = [](std::uint32_t number) {
    return IpAddress(std::bit_cast<std::array<std::uint8_t, 4>>(number));
  };
  std::ifstream table("/proc/thread-self/net/route");
  for (std::string line; std::getline(table, line);) {
    std::istringstream fields(line);
    std::string device;
    std::string unused;
    std::uint32_t destination = 0;
    std::uint32_t flags = 0;
    std::uint32_t mask = 0;
    fields >> device >> std::hex >> destination >> unused >> flags >> unused >> unused >> unused >>
        mask;
    if (!fields || (flags & RTF_REJECT) != 0 || device == "*") continue;
    networks.push_back({{address_of(destination), length_of_mask(address_of(mask))}, device});
  }
}

bool is_catch_all(const Prefix& network) { return network.length <= 1; }

}  // namespace

std::vector<LocalNetwork> local_networks() {
  std::vector<LocalNetwork> networks;
  add_subnets(networks);
  add_ipv4_routes(networks);
  return networks;
}

std::vector<Clash> find_clashes(const std::vector<Prefix>& lab,
                                const std::vector<LocalNetwork>& local,
                                const std::vector<std::string>& own_devices) {
  std::vector<const LocalNetwork*> foreign;
  for (const LocalNetwork& each : local) {
    if (!is_catch_all(each.network) && std::ranges::count(own_devices, each.device) == 0) {
      foreign.push_back(&each);
    }
  }
  std::vector<Clash> clashes;
  for (const Prefix& ours : lab) {
    if (is_catch_all(ours) || ours.address.is_link_local() || ours.address.is_group()) continue;
    const auto other = std::ranges::find_if(
        foreign, [&](const LocalNetwork* each) { return overlap(ours, each->network); });
    const auto is_told = [&](const Clash& clash) {
      return clash.local.network == (*other)->network;
    };
    if (other != foreign.end() && std::ranges::none_of(clashes, is_told)) {
      clashes.push_back({ours.network(), **other});
    }
  }
  return clashes;
}

std::string to_string(const Clash& clash) {
  return fmt::format("the lab's {} clashes with {} on {}", to_string(clash.ours),
                     to_string(clash.local.network), printable(clash.local.device));
}

}  // namespace bloat::cli
