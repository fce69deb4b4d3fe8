#include "bloat/packet/dissect.hpp"

namespace bloat {

Layers dissect(Bytes packet, bool has_ethernet) {
  Layers layers;
  EtherType type = ether_type_of_ip(packet);
  if (has_ethernet) {
    layers.ethernet = parse_ethernet(packet);
    if (!layers.ethernet) return layers;
    type = layers.ethernet->header.type;
    packet = packet.subspan(layers.ethernet->payload.data() - packet.data());
    skip_any_encapsulation(type, packet);
  }
  if (is_ip(type)) {
    layers.ip = IpView::parse(packet);
    layers.is_malformed = !layers.ip;
  } else if (type == EtherType::arp) {
    layers.arp = ArpView::parse(packet);
    layers.is_malformed = !layers.arp;
  }
  return layers;
}

}  // namespace bloat
