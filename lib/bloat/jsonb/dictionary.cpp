#include "bloat/jsonb/dictionary.hpp"

#include <openssl/sha.h>

#include <algorithm>
#include <array>

#include "bloat/base/text.hpp"
#include "bloat/jsonb/reader.hpp"
#include "bloat/jsonb/tags.hpp"

namespace bloat::jsonb {
namespace {

/// The OID of SHA-256, 2.16.840.1.101.3.4.2.1, in DER.
constexpr std::array<std::uint8_t, 11> sha256_oid{6, 9, 0x60, 0x86, 0x48, 1, 0x65, 3, 4, 2, 1};

Result<std::vector<std::string>> read_name_array(std::string_view text) {
  constexpr const char* expected = "a dictionary is JSON-C definitions or a JSON array of strings";
  Reader reader(as_octets(text), {.dialect = Dialect::json});
  if (reader.next().kind != Kind::array) return reader.error_here(expected);
  std::vector<std::string> names;
  const Token* token = nullptr;
  while ((token = &reader.next())->kind == Kind::string) names.emplace_back(token->text);
  if (token->kind == Kind::error) return reader.error();
  if (token->kind != Kind::close || reader.next().kind != Kind::end) {
    return reader.error_here(expected);
  }
  return names;
}

}  // namespace

Result<Dictionary> Dictionary::parse(Bytes file) {
  if (file.empty() || tag::is_definition(file.front())) return from_definitions(file);
  const Result<std::string> text = decode_text(file);
  if (!text) return text.error();
  const Result<std::vector<std::string>> names = read_name_array(*text);
  if (!names) return names.error();
  return from_names(std::vector<std::string_view>(names->begin(), names->end()));
}

Result<Dictionary> Dictionary::from_names(std::span<const std::string_view> names) {
  Output out;
  for (std::size_t code = 0; code < names.size(); ++code) {
    tag::put(out, tag::definition, code);
    tag::put(out, tag::string, names[code].size());
    out.append(names[code]);
  }
  return from_definitions(out.octets());
}

Result<Dictionary> Dictionary::from_definitions(Bytes definitions) {
  Reader reader(definitions);
  if (!reader.read_only_definitions()) return reader.error();

  Dictionary dictionary;
  for (auto& [code, definition] : reader.codes_) {
    if (!definition.meaning.is_data) dictionary.names_.emplace(definition.meaning.octets, code);
    dictionary.codes_.emplace_back(code, std::move(definition.meaning));
  }
  dictionary.octets_.assign(definitions.begin(), definitions.end());
  dictionary.identifier_.resize(sha256_oid.size() + SHA256_DIGEST_LENGTH);
  std::uint8_t* const digest = std::ranges::copy(sha256_oid, dictionary.identifier_.data()).out;
  if (SHA256(definitions.data(), definitions.size(), digest) == nullptr) {
    return Error{"OpenSSL offers no SHA-256 (check its configuration)"};
  }
  return dictionary;
}

const Dictionary::Meaning* Dictionary::meaning_of(std::uint32_t code) const {
  // Codes usually count from 0 without gaps, so the code is tried as an index first.
  if (code < codes_.size() && codes_[code].first == code) return &codes_[code].second;
  const auto found =
      std::ranges::lower_bound(codes_, code, {}, [](const auto& entry) { return entry.first; });
  return found != codes_.end() && found->first == code ? &found->second : nullptr;
}

std::uint64_t Dictionary::end_code() const {
  return codes_.empty() ? 0 : std::uint64_t{codes_.back().first} + 1;
}

std::optional<std::uint32_t> Dictionary::code_of(std::string_view name) const {
  const auto found = names_.find(name);
  return found == names_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace bloat::jsonb
