// Base64 as in RFC 4648, section 4: padded, without line breaks.
#pragma once

#include <optional>
#include <string_view>

#include "bloat/base/bytes.hpp"

namespace bloat {

constexpr std::size_t base64_size(std::size_t octets) { return (octets + 2) / 3 * 4; }

/// Writes exactly base64_size(octets.size()) characters.
void base64_encode(Bytes octets, char* out);

/// Writes at most text.size() / 4 * 3 octets and returns their number. Returns nothing for a
/// character outside the alphabet, whitespace included, or for wrong padding.
std::optional<std::size_t> base64_decode(std::string_view text, std::uint8_t* out);

}  // namespace bloat
