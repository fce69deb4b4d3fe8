#include "bloat/trace/frame/summary_transport.hpp"

#include "bloat/trace/append.hpp"

namespace bloat::trace {
namespace {

void append_tcp_option_summary(std::string& out, std::uint8_t kind, Bytes data) {
  if (kind == 2 && data.size() == 2) return append(out, "mss {}", load<std::uint16_t>(data, 0));
  if (kind == 3 && data.size() == 1) return append(out, "wscale {}", data[0]);
  if (kind == 4 && data.empty()) return append(out, "sackOK");
  if (kind == 8 && data.size() == 8) {
    return append(out, "TS val {} ecr {}", load<std::uint32_t>(data, 0), load<std::uint32_t>(data, 4));
  }
  if (kind != 5 || data.size() % 8 != 0) return append(out, "kind-{}", kind);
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
    if (kind <= 1) {
      out += kind == 0 ? "eol" : "nop";
      if (kind == 0) break;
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
  const std::size_t header_size = stated_tcp_header_size(segment);
  if (header_size < tcp_header_size || header_size > ip.payload_length) {
    return append(out, "TCP with a bad header length, length {}", ip.payload_length);
  }
  const unsigned flags = load<std::uint16_t>(segment, 12) & 0x1ff;
  const std::size_t length = ip.payload_length - header_size;
  const auto sequence = load<std::uint32_t>(segment, 4);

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
  if ((flags & tcp_flag::ack) != 0) append(out, ", ack {}", load<std::uint32_t>(segment, 8));
  append(out, ", win {}", load<std::uint16_t>(segment, 14));
  if ((flags & tcp_flag::urg) != 0) append(out, ", urg {}", load<std::uint16_t>(segment, 18));
  if (header_size > tcp_header_size) {
    append_tcp_options_summary(out, segment.first(std::min(header_size, segment.size())).subspan(tcp_header_size));
  }
  append(out, ", length {}", length);
}

struct IcmpType {
  bool is_ipv6;
  std::uint8_t number;
  std::string_view name;
};

constexpr std::array<IcmpType, 19> icmp_types{{{false, 0, "echo reply"},
                                               {false, 3, "destination unreachable"},
                                               {false, 5, "redirect"},
                                               {false, 8, "echo request"},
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
constexpr std::size_t icmp_header_size = 8;

void append_icmp_summary(std::string& out, const IpView& ip) {
  const Bytes message = ip.payload;
  const auto* const type = std::ranges::find_if(icmp_types, [&](const IcmpType& known) {
    return known.is_ipv6 == ip.is_ipv6 && known.number == message[0];
  });
  out += ip.is_ipv6 ? "ICMP6, " : "ICMP ";
  if (type == icmp_types.end()) {
    append(out, "type {}", message[0]);
  } else if (type->name.starts_with("echo")) {
    append(out, "{}, id {}, seq {}", type->name, load<std::uint16_t>(message, 4), load<std::uint16_t>(message, 6));
  } else {
    out += type->name;
  }
  if (message[1] != 0) append(out, ", code {}", message[1]);
  append(out, ", length {}", ip.payload_length);
}

}  // namespace

void append_transport_summary(std::string& out, const IpView& ip) {
  if (ip.starts_with(Protocol::tcp, tcp_header_size)) return append_tcp_summary(out, ip);
  if (ip.starts_with(Protocol::udp, udp_header_size)) {
    // A first fragment's UDP header knows the whole length.
    const std::size_t stated = load<std::uint16_t>(ip.payload, 4);
    return append(out, "UDP, length {}", (stated < udp_header_size ? ip.payload_length : stated) - udp_header_size);
  }
  if (ip.starts_with(ip.is_ipv6 ? Protocol::icmpv6 : Protocol::icmp, icmp_header_size)) {
    return append_icmp_summary(out, ip);
  }
  append(out, "ip-proto-{}, length {}", static_cast<int>(ip.protocol), ip.payload_length);
}

Bytes application_payload(const IpView& ip) {
  if (ip.starts_with(Protocol::udp, udp_header_size)) return ip.payload.subspan(udp_header_size);
  if (!ip.starts_with(Protocol::tcp, tcp_header_size)) return {};
  return ip.payload.subspan(std::clamp(stated_tcp_header_size(ip.payload), tcp_header_size, ip.payload.size()));
}

}  // namespace bloat::trace
