#pragma once

#include <vector>

#include "bloat/trace/frame/link.hpp"

namespace bloat::trace {

/// FNV-1a. Unlike std::hash, it is the same on every machine.
constexpr std::uint64_t stable_hash(Bytes octets, std::uint64_t hash = 0xcbf29ce484222325) {
  for (const std::uint8_t octet : octets) hash = (hash ^ octet) * 0x100000001b3;
  return hash;
}

/// A flow's id, the same for both directions. Without IP it is of the MAC addresses and the type.
std::uint64_t flow_of(const std::optional<LinkFrame>& link, const std::optional<IpView>& ip);

/// Remembers flows in a Bloom filter of fixed size. With millions of them it may take a new one for
/// old, whose thread then lacks its first message's id; it never takes an old one for new.
class SeenFlows {
 public:
  /// Returns whether the flow is new.
  bool add(std::uint64_t flow);

 private:
  std::vector<bool> bits_ = std::vector<bool>(std::size_t{1} << 25);
};

}  // namespace bloat::trace
