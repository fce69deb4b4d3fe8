#include "bloat/trace/tree/base64_text.hpp"

#include <algorithm>

#include "bloat/simd/base64.hpp"
#include "bloat/xml/element.hpp"

namespace bloat::trace {
namespace {

std::optional<Buffer> parse_exact_base64(std::string_view text) {
  Buffer octets(text.size() / 4 * 3);
  const auto size = base64_decode(text, octets.data());
  if (!size) return std::nullopt;
  octets.resize(*size);
  return octets;
}

}  // namespace

void append_base64(std::string& out, Bytes octets) {
  const std::size_t start = out.size();
  out.resize(start + base64_size(octets.size()));
  base64_encode(octets, out.data() + start);
}

std::optional<Buffer> parse_base64(std::string_view text) {
  if (auto octets = parse_exact_base64(text)) return octets;
  std::string exact;
  xml::append_without_blanks(text, exact);
  if (auto octets = parse_exact_base64(exact)) return octets;
  std::ranges::replace(exact, '-', '+');
  std::ranges::replace(exact, '_', '/');
  exact.resize((exact.size() + 3) / 4 * 4, '=');
  return parse_exact_base64(exact);
}

}  // namespace bloat::trace
