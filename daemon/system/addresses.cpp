#include "daemon/system/addresses.hpp"

#include <linux/rtnetlink.h>

#include <algorithm>

#include "bloat/base/cursor.hpp"
#include "daemon/system/netlink.hpp"

namespace bloat::daemon {
namespace {

/// An IFA_PROTO that the kernel leaves to programs.
constexpr std::uint8_t address_tag = 52;

void begin_address(Netlink& netlink, std::uint16_t type, std::uint16_t flags, LinkIndex link,
                   const LinkAddress& address) {
  const IpAddress& local = address.prefix.address;
  netlink.begin(type, NLM_F_ACK | flags,
                ifaddrmsg{.ifa_family = static_cast<std::uint8_t>(local.family()),
                          .ifa_prefixlen = address.prefix.length,
                          .ifa_flags = static_cast<std::uint8_t>(
                              address.detects_duplicates ? 0 : IFA_F_NODAD),
                          .ifa_index = static_cast<std::uint32_t>(link)});
  netlink.add(IFA_LOCAL, local.octets());
  netlink.add(IFA_ADDRESS, local.octets());
}

void for_each_address(Netlink& netlink, LinkIndex link, const MessageHandler& visit) {
  netlink.begin(RTM_GETADDR, NLM_F_DUMP, ifaddrmsg{});
  // If the dump fails, the caller at worst adds an address that is there already.
  std::ignore = netlink.dump([&](const nlmsghdr& message) {
    const auto& header = header_of<ifaddrmsg>(message);
    const bool is_ip = header.ifa_family == AF_INET || header.ifa_family == AF_INET6;
    if (is_ip && static_cast<LinkIndex>(header.ifa_index) == link) visit(message);
  });
}

LinkAddress read_address(const nlmsghdr& message) {
  const auto& header = header_of<ifaddrmsg>(message);
  const Attributes attributes = attributes_of<ifaddrmsg>(message);
  const Bytes local = attributes[IFA_LOCAL];
  const auto origin = ReadCursor(attributes[IFA_PROTO]).read<std::uint8_t>();
  return {
      .prefix = {IpAddress(local.empty() ? attributes[IFA_ADDRESS] : local), header.ifa_prefixlen},
      .automatic = (header.ifa_flags & IFA_F_PERMANENT) == 0 || origin == IFAPROT_KERNEL_LL,
      .tagged = origin == address_tag,
      .detects_duplicates = (header.ifa_flags & IFA_F_NODAD) == 0};
}

}  // namespace

std::vector<LinkAddress> list_addresses(Netlink& netlink, LinkIndex link) {
  std::vector<LinkAddress> addresses;
  for_each_address(netlink, link,
                   [&](const nlmsghdr& message) { addresses.push_back(read_address(message)); });
  return addresses;
}

int add_address(Netlink& netlink, LinkIndex link, const LinkAddress& address) {
  begin_address(netlink, RTM_NEWADDR, NLM_F_CREATE | NLM_F_EXCL, link, address);
  if (address.tagged) netlink.add(IFA_PROTO, octets_of(address_tag));
  return netlink.submit();
}

void remove_address(Netlink& netlink, LinkIndex link, const Prefix& address) {
  std::vector<Buffer> siblings;  // As the kernel describes them, which is also how it takes them.
  for_each_address(netlink, link, [&](const nlmsghdr& message) {
    const Prefix other = read_address(message).prefix;
    if (other.address.is_v6() || other == address || other.network() != address.network()) return;
    const auto* octets = reinterpret_cast<const std::uint8_t*>(&message);
    siblings.emplace_back(octets, octets + message.nlmsg_len);
  });

  begin_address(netlink, RTM_DELADDR, 0, link, {address});
  if (netlink.submit() != 0) return;

  for (const Buffer& sibling : siblings) {
    const auto& message = *reinterpret_cast<const nlmsghdr*>(sibling.data());
    netlink.begin(RTM_NEWADDR, NLM_F_ACK | NLM_F_CREATE | NLM_F_EXCL,
                  header_of<ifaddrmsg>(message));
    attributes_of<ifaddrmsg>(message).for_each(
        [&](std::uint16_t type, Bytes value) { netlink.add(type, value); });
    std::ignore = netlink.submit();  // EEXIST for those that stayed.
  }
}

}  // namespace bloat::daemon
