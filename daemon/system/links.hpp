// The kernel's network interfaces.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bloat/base/address.hpp"
#include "bloat/base/result.hpp"

struct nlmsghdr;

namespace bloat::daemon {

class Netlink;

/// The kernel's number for a network interface. One that is created again gets another.
enum class LinkIndex : int { none = 0 };
/// The number that `ip link set DEVICE group` gives.
enum class LinkGroup : std::uint32_t { none = 0 };

struct Link {
  std::string name;
  std::vector<std::string> alternative_names;
  std::string kind;  ///< Such as "veth" or "bridge". Empty for hardware.
  LinkIndex index{};
  LinkIndex master{};  ///< The bridge or bond that it is a port of.
  LinkIndex parent{};  ///< The link that a VLAN or a macvlan stands on.
  LinkGroup group{};
  std::optional<MacAddress> mac;            ///< Only Ethernet links have one.
  std::optional<MacAddress> permanent_mac;  ///< Only hardware has one.
  std::size_t mtu = 0;
  bool up = false;
  bool has_carrier = false;
  bool has_ipv6 = false;
  std::uint64_t transmit_drops = 0;
};

std::optional<Link> find_link(Netlink& netlink, const std::string& name);
std::optional<Link> find_link(Netlink& netlink, LinkIndex index);
Result<std::vector<Link>> list_links(Netlink& netlink);

/// The link that an event about a link or an address concerns. None for other events.
LinkIndex subject_of(const nlmsghdr& event);

/// What is left out stays as it is.
struct LinkChange {
  std::optional<bool> up;
  std::optional<std::size_t> mtu;
  std::optional<MacAddress> mac;
  std::optional<LinkGroup> group;
  std::optional<LinkIndex> master;
};

// These return 0 or an errno.
int change_link(Netlink& netlink, LinkIndex link, const LinkChange& change);
int add_alternative_name(Netlink& netlink, LinkIndex link, const std::string& name);
int remove_alternative_name(Netlink& netlink, LinkIndex link, const std::string& name);

/// Keeps a link that has not been up yet from giving itself an IPv6 address.
void disable_link_local_address(Netlink& netlink, LinkIndex link);

}  // namespace bloat::daemon
