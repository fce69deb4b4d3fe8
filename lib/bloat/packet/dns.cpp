#include "bloat/packet/dns.hpp"

namespace bloat {

std::optional<DnsName> read_dns_name(Bytes message, std::size_t at) {
  constexpr std::size_t max_label_size = 63;
  constexpr int max_pointers = 127;  // As many as a name can have labels.
  std::optional<DnsName> name(std::in_place);
  for (int pointers = 0; at < message.size() && pointers <= max_pointers;) {
    const std::size_t size = message[at];
    if (size == 0) {
      if (pointers == 0) name->end = at + 1;
      return name;
    }
    if (size >> 6 == 3 && at + 2 <= message.size()) {
      const std::size_t target = load<std::uint16_t>(message, at) & 0x3fff;
      if (target >= at) break;
      if (pointers++ == 0) name->end = at + 2;
      at = target;
      continue;
    }
    if (size > max_label_size || at + 1 + size > message.size() ||
        name->size + 1 + size >= name->labels.size()) {
      break;
    }
    std::memcpy(&name->labels[name->size], &message[at], 1 + size);
    name->size += 1 + size;
    at += 1 + size;
  }
  name.reset();
  return name;
}

}  // namespace bloat
