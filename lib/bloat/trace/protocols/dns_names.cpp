#include "bloat/trace/protocols/dns_names.hpp"

namespace bloat::trace {

std::optional<std::size_t> write_dns_name(FieldWriter& out, std::string_view name, Bytes message,
                                          std::size_t at) {
  const auto read = read_dns_name(message, at);
  out.require(read.has_value());
  if (!read) return std::nullopt;
  std::array<char, 2 * sizeof read->labels> text;
  char* end = text.data();
  for (std::size_t i = 0, next_label = 0; i < read->size; ++i) {
    const auto c = static_cast<char>(read->labels[i]);
    if (i == next_label) {
      next_label += 1 + read->labels[i];
      if (i > 0) *end++ = '.';
    } else {
      if (c == '.' || c == '\\') *end++ = '\\';  // As in a zone file.
      *end++ = c;
    }
  }
  out.put(name, read->size == 0 ? "." : std::string_view(text.data(), end));
  return read->end;
}

void write_dns_names(FieldWriter& out, std::string_view name, OctetView area) {
  const auto list = out.list(name);
  for (std::optional<std::size_t> at = 0; at && area.u8(*at) != 0;) {
    at = write_dns_name(out, {}, area.octets, *at);
  }
}

}  // namespace bloat::trace
