// From an ip, tcp or udp Element to the vocabulary's structs. Children may stand in any order, and
// every fault is reported, not only the first. Lengths and checksums are left to verifier.hpp.
#pragma once

#include "bloat/vocabulary/transport.hpp"
#include "bloat/xml/element.hpp"
#include "bloat/xml/fault.hpp"

namespace bloat::xml {

template <class Header>
struct Tree {
  std::optional<vocabulary::PseudoHeader<Header>> pseudo_header;
  const Element* payload = nullptr;  ///< Null only after a fault.
};

/// `root` must have the name Header::root.
template <class Header>
Tree<Header> read_tree(const Element& root, Header& out, Faults& faults);

}  // namespace bloat::xml
