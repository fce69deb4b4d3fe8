#pragma once

#include <optional>
#include <string>
#include <unordered_map>

#include "bloat/base/bytes.hpp"
#include "bloat/base/result.hpp"

namespace bloat::jsonb {

/// A set of JSON-C codes. A stream imports it by naming its SHA-256 digest.
class Dictionary {
 public:
  /// Takes a run of definitions, or JSON text with an array of names as for from_names().
  static Result<Dictionary> parse(Bytes file);
  /// Gives the names the codes 0, 1, 2 and so on. Fails unless they are UTF-8.
  static Result<Dictionary> from_names(std::span<const std::string_view> names);

  /// The definitions in JSON-C. The digest is computed over these octets.
  [[nodiscard]] Bytes octets() const { return octets_; }
  /// The OID of SHA-256, then the digest: how a stream names this dictionary.
  [[nodiscard]] Bytes identifier() const { return identifier_; }

 private:
  friend class Reader;
  friend class Writer;

  /// What a code stands for.
  struct Meaning {
    std::string octets;
    bool is_data = false;  // Otherwise it is a string.
  };
  struct NameHash : std::hash<std::string_view> {
    using is_transparent = void;
  };

  Dictionary() = default;
  static Result<Dictionary> from_definitions(Bytes definitions);
  [[nodiscard]] const Meaning* meaning_of(std::uint32_t code) const;
  [[nodiscard]] std::optional<std::uint32_t> code_of(std::string_view name) const;
  /// One more than the dictionary's highest code.
  [[nodiscard]] std::uint64_t end_code() const;

  Buffer octets_;
  Buffer identifier_;
  std::vector<std::pair<std::uint32_t, Meaning>> codes_;  // Sorted by code.
  std::unordered_map<std::string, std::uint32_t, NameHash, std::equal_to<>> names_;
};

}  // namespace bloat::jsonb
