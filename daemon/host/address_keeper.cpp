#include "daemon/host/address_keeper.hpp"

#include "daemon/service/log.hpp"
#include "daemon/system/errors.hpp"

namespace bloat::daemon {

AddressKeeper::~AddressKeeper() {
  for (const Prefix& address : added_) remove_address(netlink_, link_, address);
}

Result<void> AddressKeeper::keep(const Link& link) {
  if (addresses_.empty()) return {};
  if (std::exchange(link_, link.index) != link.index) added_.clear();
  std::set<Prefix> missing(addresses_.begin(), addresses_.end());
  for (const LinkAddress& present : list_addresses(netlink_, link.index)) {
    // A tagged one is ours, though a daemon that was killed may have added it.
    if (missing.erase(present.prefix) > 0 && present.tagged) added_.insert(present.prefix);
  }

  Result<void> outcome;
  for (const Prefix& address : addresses_) {
    if (!missing.contains(address)) continue;
    if (address.address.is_v6() && !link.has_ipv6) {
      if (left_out_.insert(address).second) {
        log::warning("IPv6 is turned off on {}, so it goes without the address {}", link.name,
                     address);
      }
      continue;
    }
    // Without duplicate detection, an IPv6 address can be bound as soon as the daemon is ready.
    const int error = add_address(netlink_, link.index,
                                  {.prefix = address, .tagged = true, .detects_duplicates = false});
    if (error == 0) {
      added_.insert(address);
    } else if (error != EEXIST && outcome) {
      outcome = cannot(fmt::format("add address {} to {}", to_string(address), link.name), error);
    }
  }
  return outcome;
}

}  // namespace bloat::daemon
