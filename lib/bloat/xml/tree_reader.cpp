#include "bloat/xml/tree_reader.hpp"

#include "bloat/vocabulary/datagram.hpp"
#include "bloat/xml/tree_visitor.hpp"

namespace bloat::xml {

using namespace vocabulary;

template <class Header>
Tree<Header> read_tree(const Element& root, Header& out, Faults& faults) {
  ElementWalk walk(root, faults);
  TreeVisitor visitor(walk);
  Tree<Header> tree;
  walk.refuse_other_attributes(root, {});
  if constexpr (!std::same_as<Header, IpHeader>) visitor.maybe(tree.pseudo_header);
  Header::walk(visitor, out);
  tree.payload = walk.take(payload_name.text);
  if (tree.payload != nullptr) walk.refuse_other_attributes(*tree.payload, {});
  walk.leave();
  return tree;
}
template Tree<IpHeader> read_tree(const Element& root, IpHeader& out, Faults& faults);
template Tree<TcpHeader> read_tree(const Element& root, TcpHeader& out, Faults& faults);
template Tree<UdpHeader> read_tree(const Element& root, UdpHeader& out, Faults& faults);

}  // namespace bloat::xml
