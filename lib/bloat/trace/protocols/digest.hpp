// The digest of a packet's protocol fields, by which a reader knows whether any has been edited.
// It is a sum, so the order of an object's members does not matter. Traces store it, so its
// definition (docs/protocols.md) cannot change.
#pragma once

#include <cstdint>
#include <string_view>

namespace bloat::trace {

inline constexpr std::string_view digest_name = "fields_digest";

/// FNV-1a of a text that comes in pieces.
struct TextHash {
  std::uint32_t value = 0x811c9dc5;

  [[nodiscard]] constexpr TextHash then(std::string_view text) const {
    std::uint32_t hash = value;
    for (const char c : text) hash = (hash ^ static_cast<std::uint8_t>(c)) * 0x01000193;
    return {hash};
  }
};

/// What one field adds to the digest. Squaring keeps changes in two fields from cancelling out.
constexpr std::uint32_t digest_term(TextHash path, std::string_view value) {
  if (value.empty()) return 0;
  const std::uint64_t hash = path.then("=").then(value).value;
  return static_cast<std::uint32_t>(hash + (hash * hash >> 32));
}

}  // namespace bloat::trace
