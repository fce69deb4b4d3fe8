#include "daemon/host/cable/borrowed_port.hpp"

#include <linux/ethtool.h>
#include <linux/if_packet.h>
#include <linux/sockios.h>
#include <net/if.h>
#include <sys/ioctl.h>

#include <algorithm>

#include "daemon/service/log.hpp"
#include "daemon/system/addresses.hpp"
#include "daemon/system/errors.hpp"

namespace bloat::daemon {
namespace {

/// Returns the port's ETH_FLAG_* bits, or 0 if it has none.
std::uint32_t ethtool_flags(int socket, const std::string& port, ethtool_value command) {
  ifreq request{};
  port.copy(request.ifr_name, IFNAMSIZ - 1);
  request.ifr_data = reinterpret_cast<char*>(&command);
  return ioctl(socket, SIOCETHTOOL, &request) == 0 ? command.data : 0;
}

void set_lro(int socket, const std::string& port, bool on) {
  const std::uint32_t others = ethtool_flags(socket, port, {ETHTOOL_GFLAGS}) & ~ETH_FLAG_LRO;
  ethtool_flags(socket, port, {ETHTOOL_SFLAGS, on ? others | ETH_FLAG_LRO : others});
}

}  // namespace

BorrowedPort::BorrowedPort(Netlink& netlink, const Link& port)
    : netlink_(netlink),
      index_(port.index),
      name_(port.name),
      socket_(socket(AF_PACKET, SOCK_RAW | SOCK_CLOEXEC, 0)),
      as_found_{port.up,
                (ethtool_flags(socket_.get(), name_, {ETHTOOL_GFLAGS}) & ETH_FLAG_LRO) != 0} {
  for (const Settings noted :
       {Settings{false, false}, {false, true}, {true, false}, {true, true}}) {
    if (std::ranges::count(port.alternative_names, note_of(noted)) > 0) as_found_ = noted;
  }
}

BorrowedPort::~BorrowedPort() {
  const std::optional<Link> port = find_link(netlink_, index_);
  if (!port) return;
  if (as_found_.lro) set_lro(socket_.get(), port->name, true);
  if (port->up != as_found_.up) set_up(as_found_.up);
  remove_alternative_name(netlink_, index_, note_of(as_found_));
}

std::string BorrowedPort::note_of(Settings settings) const {
  return fmt::format("bloat1-{}-{}{}", static_cast<int>(index_), settings.up ? "up" : "down",
                     settings.lro ? "-lro" : "");
}

Result<void> BorrowedPort::prepare() {
  if (!socket_) return cannot("open a packet socket for " + name_, EPERM);
  const int noted = add_alternative_name(netlink_, index_, note_of(as_found_));
  if (noted != 0 && noted != EEXIST) return cannot("note the state of " + name_, noted);

  const packet_mreq promiscuous{.mr_ifindex = static_cast<int>(index_),
                                .mr_type = PACKET_MR_PROMISC};
  if (setsockopt(socket_.get(), SOL_PACKET, PACKET_ADD_MEMBERSHIP, &promiscuous,
                 sizeof promiscuous) != 0) {
    return cannot("make " + name_ + " promiscuous");
  }
  if (as_found_.lro) set_lro(socket_.get(), name_, false);
  if (const int error = change_link(netlink_, index_, {.up = true})) {
    return cannot("bring up " + name_, error);
  }
  return {};
}

void BorrowedPort::set_up(bool up) {
  if (!up) return set_down();
  change_link(netlink_, index_, {.up = true});
  // A gateway must be on the link before a route can go through it.
  std::stable_partition(lost_routes_.begin(), lost_routes_.end(),
                        [](const TableRoute& route) { return !route.gateway; });
  for (const TableRoute& route : std::exchange(lost_routes_, {})) append_route(netlink_, route);
}

void BorrowedPort::set_down() {
  std::vector<LinkAddress> addresses = list_addresses(netlink_, index_);
  std::erase_if(addresses, [](const LinkAddress& address) { return address.automatic; });
  // Reading a large routing table is slow, and a port without an address seldom has routes.
  if (!addresses.empty()) {
    std::ignore = list_routes(netlink_, [this](TableRoute route) {
      if (route.links == std::vector{index_} && route.origin != RouteOrigin::kernel &&
          route.origin != RouteOrigin::router_advertisement) {
        lost_routes_.push_back(std::move(route));
      }
    });
  }
  change_link(netlink_, index_, {.up = false});
  for (const LinkAddress& address : addresses) {
    if (address.prefix.address.is_v6()) add_address(netlink_, index_, address);
  }
}

}  // namespace bloat::daemon
