#include "bloat/trace/frame/summary_transport.hpp"

#include "bloat/packet/ip.hpp"
#include "bloat/trace/append.hpp"

namespace bloat::trace {
namespace {

namespace option_kind {
constexpr std::uint8_t end = 0, noop = 1, mss = 2, wscale = 3, sack_permitted = 4, sack = 5,
                       timestamps = 8, md5 = 19, mptcp = 30, fast_open = 34;
}

void append_tcp_option_summary(std::string& out, std::uint8_t kind, Bytes data) {
  using namespace option_kind;
  if (kind == md5) return append(out, "md5");
  if (kind == mptcp) return append(out, "mptcp");
  if (kind == fast_open) return append(out, "tfo");
  if (kind == mss && data.size() == 2) return append(out, "mss {}", load<std::uint16_t>(data, 0));
  if (kind == wscale && data.size() == 1) return append(out, "wscale {}", data[0]);
  if (kind == sack_permitted && data.empty()) return append(out, "sackOK");
  if (kind == timestamps && data.size() == 8) {
    return append(out, "TS val {} ecr {}", load<std::uint32_t>(data, 0),
                  load<std::uint32_t>(data, 4));
  }
  if (kind != sack || data.size() % 8 != 0) return append(out, "kind-{}", kind);
  append(out, "sack {} ", data.size() / 8);
  for (std::size_t at = 0; at < data.size(); at += 8) {
    append(out, "{{{}:{}}}", load<std::uint32_t>(data, at), load<std::uint32_t>(data, at + 4));
  }
}

void append_tcp_options_summary(std::string& out, Bytes options) {
  out += ", options [";
  for (ReadCursor fields(options); !fields.rest().empty();) {
    if (out.back() != '[') out += ',';
    const auto kind = fields.read<std::uint8_t>();
    if (kind == option_kind::end) {
      out += "eol";
      break;
    }
    if (kind == option_kind::noop) {
      out += "nop";
      continue;
    }
    const Bytes data = fields.take(fields.read<std::uint8_t>() - std::size_t{2});
    if (fields.ok()) {
      append_tcp_option_summary(out, kind, data);
    } else {
      out += "bad or cut";
    }
  }
  out += ']';
}

void append_tcp_summary(std::string& out, const IpView& ip) {
  const Bytes segment = ip.payload;
  const std::size_t header_size = TcpView{segment}.header_size();
  if (header_size < tcp_header_size || header_size > ip.payload_length) {
    return append(out, "TCP with a bad header length, length {}", ip.payload_length);
  }
  const unsigned flags = load<std::uint16_t>(segment, tcp_field::offset) & 0x1ff;
  const std::size_t length = ip.payload_length - header_size;
  const auto sequence = load<std::uint32_t>(segment, tcp_field::sequence);

  constexpr std::string_view letters = "FSRP.UEWe";
  out += flags == 0 ? "Flags [none" : "Flags [";
  for (std::size_t bit = 0; bit < letters.size(); ++bit) {
    if ((flags >> bit & 1) != 0) out += letters[bit];
  }
  out += ']';
  if (length > 0) {
    append(out, ", seq {}:{}", sequence, static_cast<std::uint32_t>(sequence + length));
  } else if ((flags & (tcp_flag::syn | tcp_flag::fin | tcp_flag::rst)) != 0) {
    append(out, ", seq {}", sequence);
  }
  if ((flags & tcp_flag::ack) != 0)
    append(out, ", ack {}", load<std::uint32_t>(segment, tcp_field::acknowledgement));
  append(out, ", win {}", load<std::uint16_t>(segment, tcp_field::window));
  if ((flags & tcp_flag::urg) != 0)
    append(out, ", urg {}", load<std::uint16_t>(segment, tcp_field::urgent));
  if (header_size > tcp_header_size) {
    append_tcp_options_summary(
        out, segment.first(std::min(header_size, segment.size())).subspan(tcp_header_size));
  }
  append(out, ", length {}", length);
}

struct IcmpType {
  bool is_ipv6;
  std::uint8_t number;
  std::string_view name;
};

constexpr std::array<IcmpType, 21> icmp_types{{{false, 0, "echo reply"},
                                               {false, 3, "destination unreachable"},
                                               {false, 5, "redirect"},
                                               {false, 8, "echo request"},
                                               {false, 9, "router advertisement"},
                                               {false, 10, "router solicitation"},
                                               {false, 11, "time exceeded"},
                                               {false, 12, "parameter problem"},
                                               {true, 1, "destination unreachable"},
                                               {true, 2, "packet too big"},
                                               {true, 3, "time exceeded"},
                                               {true, 4, "parameter problem"},
                                               {true, 128, "echo request"},
                                               {true, 129, "echo reply"},
                                               {true, 130, "multicast listener query"},
                                               {true, 133, "router solicitation"},
                                               {true, 134, "router advertisement"},
                                               {true, 135, "neighbor solicitation"},
                                               {true, 136, "neighbor advertisement"},
                                               {true, 137, "redirect"},
                                               {true, 143, "multicast listener report v2"}}};

void append_icmp_summary(std::string& out, const IpView& ip) {
  const Bytes message = ip.payload;
  const auto* const type = std::ranges::find_if(icmp_types, [&](const IcmpType& known) {
    return known.is_ipv6 == ip.is_ipv6 && known.number == message[0];
  });
  out += ip.is_ipv6 ? "ICMP6, " : "ICMP ";
  if (type == icmp_types.end()) {
    append(out, "type {}", message[0]);
  } else if (type->name.starts_with("echo")) {
    append(out, "{}, id {}, seq {}", type->name, load<std::uint16_t>(message, 4),
           load<std::uint16_t>(message, 6));
  } else {
    out += type->name;
  }
  if (message[1] != 0) append(out, ", code {}", message[1]);
  append(out, ", length {}", ip.payload_length);
}

/// What daemons send to say that they are there.
bool is_notice(const IpView& ip) {
  return ip.protocol == Protocol::no_next_header && ip.payload_length == 0 &&
         ip.destination().is_unspecified();
}

constexpr auto protocol_names =
    std::to_array<std::pair<std::uint8_t, std::string_view>>({{1, "ICMP"},
                                                              {2, "IGMP"},
                                                              {4, "IP in IP"},
                                                              {6, "TCP"},
                                                              {17, "UDP"},
                                                              {41, "IPv6 in IP"},
                                                              {47, "GRE"},
                                                              {50, "ESP"},
                                                              {51, "AH"},
                                                              {58, "ICMP6"},
                                                              {89, "OSPF"},
                                                              {112, "VRRP"},
                                                              {132, "SCTP"}});

void append_protocol(std::string& out, Protocol protocol) {
  for (const auto& [number, name] : protocol_names) {
    if (protocol == Protocol{number}) return append(out, "{}", name);
  }
  append(out, "ip-proto-{}", static_cast<int>(protocol));
}

}  // namespace

void append_transport_summary(std::string& out, const IpView& ip) {
  if (ip.tcp()) return append_tcp_summary(out, ip);
  if (ip.udp()) {
    // A first fragment's UDP header knows the whole length.
    const std::size_t stated = load<std::uint16_t>(ip.payload, udp_field::length);
    return append(out, "UDP, length {}",
                  (stated < udp_header_size ? ip.payload_length : stated) - udp_header_size);
  }
  if (ip.icmp()) {
    return append_icmp_summary(out, ip);
  }
  if (is_notice(ip)) return append(out, "BLOAT notice");
  append_protocol(out, ip.protocol);
  append(out, ", length {}", ip.payload_length);
}

}  // namespace bloat::trace
