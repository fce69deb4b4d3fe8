// ARP, with its reverse and inverse forms.
#include "bloat/packet/arp.hpp"
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {
namespace {

using Party = ArpView::Party;

void write_arp(FieldWriter& out, const Message& message) {
  static constexpr Names operations =
      "1=request|reply|reverse request|reverse reply|8=inverse request|inverse reply";
  const ArpView arp{message};
  out.put("hardware_type", arp.hardware_type());
  out.put("protocol_type", arp.protocol_type());
  out.named("operation", arp.operation(), operations);
  out.hex("sender_mac", arp.hardware_of(Party::sender), ":");
  out.put("sender_ip", arp.address_of(Party::sender));
  out.hex("target_mac", arp.hardware_of(Party::target), ":");
  out.put("target_ip", arp.address_of(Party::target));
}

void summarise_arp(Line& line, const Message& message) {
  line.protocol = "arp";
  const ArpView arp{message};
  if (!line.require(ArpView::parse(message.octets).has_value())) return;
  const HexOctets sender{arp.hardware_of(Party::sender), ":"};
  const HexOctets target{arp.hardware_of(Party::target), ":"};
  if (!line.style.link_header) line("ARP, ");
  switch (arp.operation()) {
    case ArpView::request:
      line("Request who-has ", arp.target());
      if (std::ranges::count(target.octets, 0) != std::ssize(target.octets))
        line(" (", target, ")");
      line(" tell ", arp.sender());
      break;
    case ArpView::reply: line("Reply ", arp.sender(), " is-at ", sender); break;
    case 3: line("Reverse Request who-is ", target, " tell ", sender); break;
    case 4: line("Reverse Reply ", target, " at ", arp.target()); break;
    case 8: line("Inverse Request who-is ", target, " tell ", sender); break;
    case 9: line("Inverse Reply ", sender, " at ", arp.sender()); break;
    default: return line("Unknown (", arp.operation(), ") ");
  }
  line(", length ", message.length);
}

}  // namespace

const Dissector arp_dissector{"arp", write_arp, summarise_arp};

}  // namespace bloat::trace
