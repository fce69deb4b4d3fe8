#include "bloat/trace/frame/summary.hpp"

#include "bloat/packet/ip.hpp"
#include "bloat/trace/append.hpp"
#include "bloat/trace/frame/summary_transport.hpp"

namespace bloat::trace {
namespace {

/// Colours what is appended while it lives.
class Coloured {
 public:
  static constexpr std::string_view source = "\x1b[32m", destination = "\x1b[36m",
                                    alarm = "\x1b[1;31m";

  Coloured(std::string& out, SummaryStyle style, std::string_view colour)
      : out_(out), is_on_(style.colour) {
    if (is_on_) out_ += colour;
  }
  Coloured(const Coloured&) = delete;
  Coloured& operator=(const Coloured&) = delete;
  ~Coloured() {
    if (is_on_) out_ += "\x1b[0m";
  }

 private:
  std::string& out_;
  bool is_on_;
};

void append_ip_fields(std::string& out, const IpView& ip) {
  const Bytes header = ip.header;
  const std::size_t length = header.size() + ip.payload_length;
  if (ip.is_ipv6) {
    const auto word = load<std::uint32_t>(header, 0);
    append(out, "(class {:#04x}, flowlabel {:#07x}, hlim {}, next-header {}, payload length {}) ",
           word >> 20 & 0xff, word & 0xfffff, header[ipv6_field::hop_limit],
           header[ipv6_field::next_header], length - ipv6_header_size);
    return;
  }
  const bool dont_fragment =
      (load<std::uint16_t>(header, ipv4_field::flags) & ipv4_dont_fragment) != 0;
  append(out, "(tos {:#x}, ttl {}, id {}, offset {}, flags [{}{}{}], proto {}, length {}) ",
         header[ipv4_field::tos], header[ipv4_field::ttl],
         load<std::uint16_t>(header, ipv4_field::id), ip.fragment_offset,
         ip.more_fragments ? "+" : "", dont_fragment ? "DF" : "",
         ip.more_fragments || dont_fragment ? "" : "none", header[ipv4_field::protocol], length);
}

void append_ip_summary(std::string& out, const IpView& ip, SummaryStyle style) {
  const auto endpoint = [&](const IpAddress& address, std::size_t port_at,
                            std::string_view colour) {
    const Coloured coloured(out, style, colour);
    out += to_string(address);
    if (!ip.ports().empty()) append(out, ".{}", load<std::uint16_t>(ip.payload, port_at));
  };
  out += ip.is_ipv6 ? "IP6 " : "IP ";
  if (style.verbose) append_ip_fields(out, ip);
  endpoint(ip.source(), 0, Coloured::source);
  out += " > ";
  endpoint(ip.destination(), 2, Coloured::destination);
  out += ": ";
  append_transport_summary(out, ip);
  if (ip.is_fragment()) {
    append(out, " (fragment at {}{})", ip.fragment_offset, ip.more_fragments ? "+" : "");
  }
}

/// False unless it is a request or a reply for IPv4 over Ethernet.
bool append_arp_summary(std::string& out, Bytes arp) {
  constexpr std::size_t size = 28;
  if (arp.size() < size || arp[4] != 6 || arp[5] != 4) return false;
  constexpr std::uint16_t request = 1, reply = 2;
  const auto operation = load<std::uint16_t>(arp, 6);
  const MacAddress sender_mac{ReadCursor(arp.subspan(8)).read_array<6>()};
  const Bytes sender = arp.subspan(14, 4);
  const Bytes target = arp.subspan(24, 4);
  if (operation == request) {
    out += "ARP, Request who-has ";
    out += to_string(IpAddress(target));
    out += " tell ";
    out += to_string(IpAddress(sender));
  } else if (operation == reply) {
    out += "ARP, Reply ";
    out += to_string(IpAddress(sender));
    out += " is-at " + to_string(sender_mac);
  } else {
    return false;
  }
  append(out, ", length {}", arp.size());
  return true;
}

void append_link_summary(std::string& out, const LinkFrame& link, std::uint32_t length) {
  constexpr std::uint16_t first_ether_type = 0x600;
  if (link.source != MacAddress{} || link.destination != MacAddress{}) {
    append(out, "{} > {}, ", to_string(link.source), to_string(link.destination));
  }
  const auto type = static_cast<std::uint16_t>(link.type);
  if (link.is_ip()) {
    out += "IP with a bad or cut header";
  } else if (link.type == EtherType::bloat || link.type == EtherType::bloat_compact) {
    out += "BLOAT";
  } else if (type < first_ether_type) {
    out += "802.3";
  } else {
    append(out, "ethertype {:#06x}", type);
  }
  append(out, ", length {}", length);
}

}  // namespace

void append_summary(std::string& out, const Packet& packet, LinkType link_type,
                    SummaryStyle style) {
  if (const auto link = parse_link(link_type, packet.frame)) {
    if (const auto ip = view_ip(*link, packet.missing())) {
      append_ip_summary(out, *ip, style);
    } else if (link->type != EtherType::arp || !append_arp_summary(out, link->payload)) {
      append_link_summary(out, *link, packet.length);
    }
  } else {
    append(out, "link type {}, length {}", static_cast<int>(link_type), packet.length);
  }
  if (!packet.dropped.empty()) {
    const Coloured coloured(out, style, Coloured::alarm);
    constexpr std::size_t max_reason_size = 240;  // The line must fit in a mail header.
    out += " [dropped: ";
    for (const char c : packet.dropped.substr(0, max_reason_size))
      out += c >= ' ' && c <= '~' ? c : '?';
    out += ']';
  }
}

void append_hex_dump(std::string& out, Bytes octets) {
  constexpr std::size_t per_line = 16;
  constexpr std::string_view digits = "0123456789abcdef";
  for (std::size_t offset = 0; offset < octets.size(); offset += per_line) {
    const Bytes line = octets.subspan(offset, std::min(per_line, octets.size() - offset));
    append(out, "\t{:#06x}:  ", offset);
    const std::size_t hex_at = out.size();
    out.append(per_line / 2 * 5 + 1, ' ');
    for (std::size_t i = 0; i < line.size(); ++i) {
      out[hex_at + 2 * i + i / 2] = digits[line[i] >> 4];
      out[hex_at + 2 * i + i / 2 + 1] = digits[line[i] & 0xf];
      out += line[i] >= ' ' && line[i] <= '~' ? static_cast<char>(line[i]) : '.';
    }
    out += '\n';
  }
}

}  // namespace bloat::trace
