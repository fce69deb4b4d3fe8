#include "bloat/trace/protocols/address_text.hpp"

#include <charconv>

#include "bloat/base/cursor.hpp"
#include "bloat/vocabulary/value_text.hpp"

namespace bloat::trace {
namespace {

/// As RFC 5952 asks: the first of the longest runs of two or more zero groups becomes "::".
char* format_ipv6(Bytes octets, char* out) {
  constexpr std::size_t groups = 8;
  const auto group = [&](std::size_t index) { return load<std::uint16_t>(octets, 2 * index); };
  std::size_t gap = groups;
  std::size_t gap_size = 1;
  for (std::size_t i = 0, run = 0; i < groups; ++i) {
    run = group(i) == 0 ? run + 1 : 0;
    if (run > gap_size) gap = i + 1 - (gap_size = run);
  }
  const bool holds_ipv4 = gap == 0 && (gap_size == 6 || (gap_size == 5 && group(5) == 0xffff));
  for (std::size_t i = 0; i < groups; ++i) {
    if (i == gap) {
      out = std::copy_n("::", 2, out);
      i += gap_size - 1;
      continue;
    }
    if (i != 0 && i != gap + gap_size) *out++ = ':';
    if (i == 6 && holds_ipv4)
      return vocabulary::format_value(Ipv4Address{load_array<4>(octets, 12)}, out);
    out = std::to_chars(out, out + 4, group(i), 16).ptr;
  }
  return out;
}

}  // namespace

AddressText::AddressText(const IpAddress& address) {
  char* const out = chars_.data();
  size_ = (address.is_v6()
               ? format_ipv6(address.octets(), out)
               : vocabulary::format_value(Ipv4Address{load_array<4>(address.octets(), 0)}, out)) -
          out;
}

AddressText::AddressText(const MacAddress& address) {
  size_ = vocabulary::format_value(address, chars_.data()) - chars_.data();
}

void append_hex(std::string& out, Bytes octets, std::string_view separator) {
  for (std::size_t i = 0; i < octets.size(); ++i) {
    std::array<char, 2> digits{};
    vocabulary::format_hex(octets[i], digits.data());
    if (i > 0) out += separator;
    out += digits[0];
    out += digits[1];
  }
}

}  // namespace bloat::trace
