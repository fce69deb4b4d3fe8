#pragma once

#include <set>
#include <span>

#include "daemon/system/addresses.hpp"

namespace bloat::daemon {

/// Keeps addresses on a link, and in the end takes back those that the link did not have before.
class AddressKeeper {
 public:
  AddressKeeper(Netlink& netlink, std::span<const Prefix> addresses)
      : netlink_(netlink), addresses_(addresses) {}
  AddressKeeper(const AddressKeeper&) = delete;
  AddressKeeper& operator=(const AddressKeeper&) = delete;
  ~AddressKeeper();

  /// Adds those that are missing. It goes on after a failure, and returns the first.
  Result<void> keep(const Link& link);

 private:
  Netlink& netlink_;
  std::span<const Prefix> addresses_;
  LinkIndex link_{};
  std::set<Prefix> added_;
  std::set<Prefix> left_out_;
};

}  // namespace bloat::daemon
