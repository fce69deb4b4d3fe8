#pragma once

#include <optional>
#include <string>

#include "bloat/base/address.hpp"
#include "bloat/base/result.hpp"

namespace bloat::daemon {

class Netlink;

/// The kernel's number for a network interface. One that is created again gets another.
enum class LinkIndex : int { none = 0 };

struct Link {
  std::string name;
  LinkIndex index{};
  LinkIndex master{};
  std::optional<MacAddress> mac;  ///< Only Ethernet links have one.
  std::size_t mtu = 0;
  bool up = false;
  bool has_carrier = false;
  std::uint64_t transmit_drops = 0;
};

std::optional<Link> find_link(Netlink& netlink, const std::string& name);

Result<void> bring_up(Netlink& netlink, const Link& link, std::size_t mtu);
Result<void> attach_to_bridge(Netlink& netlink, const Link& link, const Link& bridge);

}  // namespace bloat::daemon
