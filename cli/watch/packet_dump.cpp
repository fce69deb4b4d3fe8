#include "cli/watch/packet_dump.hpp"

#include "bloat/trace/append.hpp"

namespace bloat::cli {
namespace {

/// As in tcpdump, LLC and SNAP count as link headers, and a cut Ethernet header leaves nothing.
Bytes without_link_header(Bytes frame, trace::LinkType link_type) {
  const auto link = parse_link(link_type, frame);
  if (!link) return link_type == trace::LinkType::ethernet ? Bytes() : frame;
  constexpr std::uint16_t max_802_3_length = 1500;
  const Bytes payload = link->payload;
  if (link_type != trace::LinkType::ethernet || payload.size() < 4 ||
      static_cast<std::uint16_t>(link->type) > max_802_3_length) {
    return payload;
  }
  constexpr std::size_t snap_size = 8;
  if (as_text(payload).starts_with("\xaa\xaa\x03")) {
    return payload.subspan(std::min(snap_size, payload.size()));
  }
  const bool is_unnumbered = (payload[2] & 3) == 3;
  return payload.subspan(is_unnumbered ? 3 : 4);
}

void append_ascii_lines(std::string& out, Bytes octets) {
  const std::string_view text = as_text(octets);
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '\r' && (i + 1 == text.size() || text[i + 1] == '\n')) continue;
    out += (c >= ' ' && c <= '~') || c == '\t' || c == '\n' ? c : '.';
  }
  out += '\n';
}

void append_hex_lines(std::string& out, Bytes octets, bool with_ascii) {
  constexpr std::size_t per_line = 16;
  constexpr std::size_t hex_width = per_line / 2 * 5;
  constexpr std::string_view digits = "0123456789abcdef";
  for (std::size_t offset = 0; offset < octets.size(); offset += per_line) {
    const Bytes line = octets.subspan(offset, std::min(per_line, octets.size() - offset));
    trace::append(out, "\t{:#06x}: ", offset);
    const std::size_t hex_start = out.size();
    for (std::size_t i = 0; i < line.size(); ++i) {
      if (i % 2 == 0) out += ' ';
      out += digits[line[i] >> 4];
      out += digits[line[i] & 0xf];
    }
    if (with_ascii) {
      out.resize(hex_start + hex_width + 2, ' ');
      for (const char c : as_text(line)) out += c > ' ' && c <= '~' ? c : '.';
    }
    out += '\n';
  }
}

}  // namespace

void append_dump(std::string& out, Bytes frame, trace::LinkType link_type, DumpOptions options) {
  if (options.format == DumpFormat::none) return;
  const Bytes octets = options.with_link_header ? frame : without_link_header(frame, link_type);
  if (octets.empty()) return;
  if (options.format == DumpFormat::ascii) return append_ascii_lines(out, octets);
  append_hex_lines(out, octets, options.format == DumpFormat::hex_and_ascii);
}

}  // namespace bloat::cli
