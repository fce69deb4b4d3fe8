#include "common/config/key.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <system_error>

#include "bloat/base/text.hpp"

namespace bloat {

Key::Key(std::span<const std::uint8_t, size> octets) { std::ranges::copy(octets, octets_.begin()); }

Key::~Key() { ::explicit_bzero(octets_.data(), octets_.size()); }

Result<std::string> generate_key_file() {
  std::array<std::uint8_t, Key::size> octets{};
  if (::getentropy(octets.data(), octets.size()) != 0) {
    return Error{"the kernel gave no random numbers: " + std::generic_category().message(errno)};
  }
  return to_hex(octets) + "\n";
}

Result<Key> parse_key_file(Bytes contents) {
  const auto text = decode_text(contents);
  const auto octets = text ? from_hex(trim(*text)) : std::nullopt;
  if (!octets || octets->size() != Key::size) {
    return Error{"it must hold 64 hex digits and nothing else (make one with `bloat genkey`)"};
  }
  return Key(Bytes(*octets).first<Key::size>());
}

}  // namespace bloat
