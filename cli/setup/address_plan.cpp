#include "cli/setup/address_plan.hpp"

#include <algorithm>

namespace bloat::cli {
namespace {

IpAddress last_address(const Prefix& prefix) {
  Buffer octets(prefix.address.octets().begin(), prefix.address.octets().end());
  for (unsigned bit = prefix.length; bit < prefix.address.bits(); ++bit) {
    octets[bit / 8] |= 0x80 >> bit % 8;
  }
  return IpAddress(octets);
}

std::optional<IpAddress> address_after(const IpAddress& address) {
  Buffer octets(address.octets().begin(), address.octets().end());
  for (std::size_t i = octets.size(); i-- > 0;) {
    if (++octets[i] != 0) return IpAddress(octets);
  }
  return std::nullopt;
}

}  // namespace

bool overlap(const Prefix& a, const Prefix& b) {
  return a.address.is_v6() == b.address.is_v6() && (a.contains(b.address) || b.contains(a.address));
}

Prefix host_prefix(const IpAddress& address) {
  return {address, static_cast<std::uint8_t>(address.bits())};
}

bool is_usable(const Prefix& address) {
  if (!address.address.is_host()) return false;
  if (address.length + 1U >= address.address.bits()) return true;
  return address.address != address.network().address &&
         (address.address.is_v6() || address.address != last_address(address));
}

std::optional<IpAddress> free_address(const Prefix& subnet, std::vector<Prefix> taken) {
  std::erase_if(taken, [&](const Prefix& other) {
    return !overlap(other, subnet) ||
           (other.length <= subnet.length && other.length < other.address.bits());
  });
  const IpAddress first = subnet.network().address;
  if (!is_usable({first, subnet.length})) taken.push_back(host_prefix(first));
  std::ranges::sort(taken, {}, &Prefix::network);

  std::optional<IpAddress> candidate = first;
  for (const Prefix& other : taken) {
    if (candidate && other.contains(*candidate)) candidate = address_after(last_address(other));
  }
  const bool found =
      candidate && subnet.contains(*candidate) && is_usable({*candidate, subnet.length});
  return found ? candidate : std::nullopt;
}

std::string list_of(std::span<const Prefix> prefixes) {
  std::string list;
  for (const Prefix& prefix : prefixes) list += (list.empty() ? "" : ", ") + to_string(prefix);
  return list;
}

}  // namespace bloat::cli
