#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "common/net/endpoint.hpp"

namespace bloat::daemon {

/// Finds the longest prefix that holds an address, in a time that does not depend on how many
/// prefixes there are: a binary trie for each family.
template <class Value>
class PrefixTable {
 public:
  void insert(const Prefix& prefix, Value* value) {
    std::uint32_t node = root_of(prefix.address);
    for (unsigned depth = 0; depth < prefix.length; ++depth) {
      const unsigned side = bit(prefix.address, depth);
      if (nodes_[node].children[side] == no_child) {
        nodes_[node].children[side] = static_cast<std::uint32_t>(nodes_.size());
        nodes_.emplace_back();
      }
      node = nodes_[node].children[side];
    }
    nodes_[node].value = value;
  }

  [[nodiscard]] Value* find(const IpAddress& address) const {
    const Node* node = &nodes_[root_of(address)];
    Value* best = node->value;
    for (unsigned depth = 0; depth < address.bits(); ++depth) {
      const std::uint32_t child = node->children[bit(address, depth)];
      if (child == no_child) break;
      node = &nodes_[child];
      if (node->value != nullptr) best = node->value;
    }
    return best;
  }

 private:
  static constexpr std::uint32_t no_child = 0;  // A root is nobody's child.
  struct Node {
    std::array<std::uint32_t, 2> children{};
    Value* value = nullptr;
  };

  static std::uint32_t root_of(const IpAddress& address) { return address.is_v6() ? 1 : 0; }
  static unsigned bit(const IpAddress& address, unsigned index) {
    return address.octets()[index / 8] >> (7 - index % 8) & 1;
  }

  std::vector<Node> nodes_ = std::vector<Node>(2);
};

}  // namespace bloat::daemon
