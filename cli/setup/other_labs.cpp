#include "cli/setup/other_labs.hpp"

#include <fmt/core.h>
#include <net/if.h>

#include <algorithm>

#include "bloat/base/unique_fd.hpp"
#include "cli/command.hpp"
#include "cli/setup/address_plan.hpp"

namespace bloat::cli {
namespace {

bool is_bound(Port port, int type) {
  const UniqueFd probe(::socket(AF_INET, type | SOCK_CLOEXEC, 0));
  const int on = 1;  // Connections that are closing do not hold a TCP port.
  if (type == SOCK_STREAM) ::setsockopt(probe.get(), SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  sockaddr_storage native{};
  const socklen_t size = SocketAddress{Ipv4Address{}, port}.to_native(native);
  return ::bind(probe.get(), reinterpret_cast<sockaddr*>(&native), size) != 0 &&
         errno == EADDRINUSE;
}

}  // namespace

OtherLabs::OtherLabs(const LabFile& lab, const std::vector<Prefix>& addresses) {
  const auto is_in_our_lab = [&](const Prefix& theirs) {
    return std::ranges::any_of(addresses,
                               [&](const Prefix& ours) { return overlap(ours, theirs); });
  };
  for (const std::filesystem::path& path : configurations_in(lab.folder())) {
    try {
      const LabFile other(path);
      const ConfigFile config = parse_configuration(other, read_configuration(other));
      if (std::ranges::any_of(prefixes_in(other, config.general, "address"), is_in_our_lab)) {
        continue;
      }
      const Entry* interface = config.general.find("interface");
      interfaces_.insert(interface != nullptr ? interface->value : FixedSettings().interface);
      if (!has_udp_carrier(config)) continue;
      const FixedSettings fixed = interpret_without_keys(other, config).fixed;
      ports_.insert(fixed.listen ? fixed.listen->port : default_udp_port);
      if (fixed.listen_tcp) ports_.insert(fixed.listen_tcp->port);
    } catch (const Failure&) {
      continue;  // It is some other program's file, or one that cannot run.
    }
  }
}

std::string OtherLabs::free_interface() const {
  for (unsigned number = 0;; ++number) {
    std::string name = fmt::format("bloat{}", number);
    if (!interfaces_.contains(name) && ::if_nametoindex(name.c_str()) == 0) return name;
  }
}

Port OtherLabs::free_port() const {
  for (auto number = static_cast<unsigned>(default_udp_port); number <= UINT16_MAX; ++number) {
    const auto port = static_cast<Port>(number);
    if (!ports_.contains(port) && !is_bound(port, SOCK_DGRAM) && !is_bound(port, SOCK_STREAM)) {
      return port;
    }
  }
  throw Failure("no port is free; name one with --endpoint ADDRESS:PORT");
}

}  // namespace bloat::cli
