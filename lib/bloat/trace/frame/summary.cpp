#include "bloat/trace/frame/summary.hpp"

#include <net/if.h>

#include "bloat/trace/append.hpp"
#include "bloat/trace/protocols/link_summary.hpp"

namespace bloat::trace {

std::string_view InterfaceNames::of(std::uint32_t index) {
  constexpr std::size_t max_names = 4096;
  if (const auto known = names_.find(index); known != names_.end()) return known->second;
  if (names_.size() == max_names) names_.clear();
  std::array<char, IF_NAMESIZE> name{};
  return names_[index] = if_indextoname(index, name.data()) != nullptr ? name.data() : "?";
}

void append_summary(std::string& out, const Packet& packet, LinkType link_type,
                    const SummaryStyle& style) {
  constexpr std::string_view bold_red = "\x1b[1;31m";
  constexpr std::size_t max_reason_size = 240;
  Line line(out, style);
  line.is_dropped = !packet.dropped.empty();
  summarise_frame(line, link_type,
                  {{packet.frame}, packet.frame.size() + packet.missing(), packet.missing() != 0});
  if (!line.is_dropped) return;
  line.colour(bold_red);
  out += " [dropped: ";
  for (const char c : packet.dropped.substr(0, max_reason_size))
    out += c >= ' ' && c <= '~' ? c : '?';
  out += ']';
  line.colour();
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
