#include "bloat/trace/protocols/line.hpp"

#include <charconv>

#include "bloat/trace/protocols/address_text.hpp"

namespace bloat::trace {

void Line::flags(std::uint32_t bits, const Names& names, std::string_view separator) {
  std::string_view before;
  bool has_any = false;
  for (std::uint32_t bit = 0; bits >> bit != 0; ++bit) {
    if ((bits >> bit & 1) == 0 || names[bit].empty()) continue;
    (*this)(before, names[bit]);
    before = separator;
    has_any = true;
  }
  if (!has_any) (*this)("none");
}

void Line::put(std::uint64_t number) {
  std::array<char, 20> text;
  out_.append(text.data(), std::to_chars(text.begin(), text.end(), number).ptr - text.data());
}

void Line::put(const IpAddress& address) { out_ += AddressText(address).view(); }
void Line::put(const MacAddress& address) { out_ += AddressText(address).view(); }
void Line::put(const HexOctets& hex) { append_hex(out_, hex.octets, hex.separator); }

void Line::put(const HexNumber& number) {
  std::array<char, 16> text;
  const auto size = std::to_chars(text.begin(), text.end(), number.value, 16).ptr - text.data();
  if (size < number.digits) out_.append(number.digits - size, '0');
  out_.append(text.data(), size);
}

void Line::put(Padded number) {
  const std::size_t start = out_.size();
  put(number.value);
  const auto size = static_cast<int>(out_.size() - start);
  if (size < number.digits) out_.insert(start, number.digits - size, '0');
}

void Line::put(const PacketText& text) {
  for (const std::uint8_t octet : text.octets.first(std::min(text.octets.size(), max_size))) {
    if (octet >= 0x80) out_ += "M-";
    const auto c = static_cast<char>(octet & 0x7f);
    const bool is_control = c < ' ' || c > '~';
    if (is_control) out_ += '^';
    out_ += is_control ? static_cast<char>(c ^ 0x40) : c;
  }
}

void Line::put(const NameOr& name) {
  const std::string_view known = name.names[name.number];
  known.empty() ? (*this)(name.before, name.number, name.after) : put(known);
}

void Line::mark_cut() {
  out_.append(" [|").append(protocol) += ']';
  is_open_ = false;
}

}  // namespace bloat::trace
