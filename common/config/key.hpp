#pragma once

#include <array>
#include <string>

#include "bloat/base/bytes.hpp"
#include "bloat/base/result.hpp"

namespace bloat {

/// A pre-shared key. It has no text form, so that no log line or status can hold it by accident,
/// and it is wiped when it goes.
class Key {
 public:
  static constexpr std::size_t size = 32;

  explicit Key(std::span<const std::uint8_t, size> octets);
  Key(const Key&) = default;
  Key& operator=(const Key&) = default;
  ~Key();

  /// For the cipher, and for nothing else.
  [[nodiscard]] Bytes secret() const { return octets_; }
  auto operator<=>(const Key&) const = default;

 private:
  std::array<std::uint8_t, size> octets_{};
};

/// The contents of a new key file: 64 hex digits from the kernel's generator, and a line end.
Result<std::string> generate_key_file();

/// Reads the contents of a key file. An error never quotes them.
Result<Key> parse_key_file(Bytes contents);

}  // namespace bloat
