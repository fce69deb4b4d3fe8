#include "bloat/simd/base64.hpp"

#include "bloat/simd/kernels.hpp"

namespace bloat {

void base64_encode(Bytes octets, char* out) {
  const std::size_t groups = octets.size() / 3;
  simd::active_kernel().encode(octets.data(), groups, out);

  const Bytes rest = octets.subspan(3 * groups);
  if (rest.empty()) return;
  out += 4 * groups;
  const unsigned bits = rest[0] << 10 | (rest.size() == 2 ? rest[1] << 2 : 0);
  out[0] = simd::alphabet[bits >> 12];
  out[1] = simd::alphabet[bits >> 6 & 63];
  out[2] = rest.size() == 2 ? simd::alphabet[bits & 63] : '=';
  out[3] = '=';
}

std::optional<std::size_t> base64_decode(std::string_view text, std::uint8_t* out) {
  if (text.size() % 4 != 0) return std::nullopt;
  const std::size_t groups = text.size() / 4 - (text.ends_with('=') ? 1 : 0);
  if (!simd::active_kernel().decode(text.data(), groups, out)) return std::nullopt;

  const std::string_view rest = text.substr(4 * groups);
  if (rest.empty()) return 3 * groups;
  const std::size_t last_octets = rest[2] == '=' ? 1 : 2;
  const std::array<char, 4> group{rest[0], rest[1], last_octets == 2 ? rest[2] : 'A', 'A'};
  out += 3 * groups;
  // Spare bits must be zero, or a changed character could go unnoticed.
  if (!simd::plain::decode(group.data(), 1, out) || out[last_octets] != 0) return std::nullopt;
  return 3 * groups + last_octets;
}

}  // namespace bloat
