#pragma once

#include <algorithm>
#include <bitset>
#include <vector>

#include "bloat/base/ip_address.hpp"

namespace bloat::daemon {

/// Whether `inner` is `outer` or a part of it.
inline bool is_within(const Prefix& inner, const Prefix& outer) {
  return outer.length <= inner.length && outer.contains(inner.address);
}

/// IPv6's link-local network is on every link, and each packet for it names its link.
inline bool is_on_every_link(const Prefix& network) {
  return network.address.is_v6() && network.address.is_link_local();
}

inline Prefix host_prefix(const IpAddress& address) {
  return {address, static_cast<std::uint8_t>(address.bits())};
}

/// Networks of both families, which may lie within each other.
class NetworkSet {
 public:
  NetworkSet() = default;
  explicit NetworkSet(std::vector<Prefix> networks) : networks_(std::move(networks)) {
    std::ranges::sort(networks_);
    networks_.erase(std::unique(networks_.begin(), networks_.end()), networks_.end());
    for (const Prefix& network : networks_) lengths_.set(network.length);
  }

  /// In ascending order, so that a network comes before its parts.
  [[nodiscard]] const std::vector<Prefix>& all() const { return networks_; }
  [[nodiscard]] bool has(const Prefix& network) const {
    return std::ranges::binary_search(networks_, network);
  }

  /// The narrowest member that `network` is within.
  [[nodiscard]] std::optional<Prefix> around(const Prefix& network) const {
    for (int length = network.length; length >= 0; --length) {
      if (!lengths_[length]) continue;
      const Prefix wider = Prefix{network.address, static_cast<std::uint8_t>(length)}.network();
      if (has(wider)) return wider;
    }
    return std::nullopt;
  }
  [[nodiscard]] bool has_one_within(const Prefix& network) const {
    const auto first = std::ranges::lower_bound(networks_, network);
    return first != networks_.end() && is_within(*first, network);
  }
  [[nodiscard]] bool overlaps(const Prefix& network) const {
    return has_one_within(network) || around(network).has_value();
  }

 private:
  std::vector<Prefix> networks_;
  std::bitset<129> lengths_;
};

}  // namespace bloat::daemon
