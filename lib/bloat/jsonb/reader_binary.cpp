// The reader's binary tokens, and JSON-C's codes.
#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "bloat/base/text.hpp"
#include "bloat/jsonb/numbers.hpp"
#include "bloat/jsonb/reader.hpp"
#include "bloat/jsonb/tags.hpp"
#include "bloat/stream/refusals.hpp"
#include "bloat/stream/utf8.hpp"

namespace bloat::jsonb {
namespace {

/// The limit on imported dictionaries, which are all searched at each use of a code.
constexpr std::size_t max_inclusions = 64;

/// The digest in a dictionary's identifier: what follows the OID, or all of it if it has no OID.
Bytes digest_in(Bytes identifier) {
  const bool has_oid =
      identifier.size() > 2 && identifier[0] == 6 && identifier[1] < identifier.size() - 2;
  return has_oid ? identifier.subspan(2 + identifier[1]) : identifier;
}

}  // namespace

bool Reader::read_binary_value() {
  const std::uint8_t octet = first();
  if (options_.dialect == Dialect::json) return allow(Dialect::json_b);
  if (tag::is_string(octet) || tag::is_data(octet)) return read_chunks();
  if (tag::family(octet) == tag::positive || tag::family(octet) == tag::negative) {
    if (!read_tagged_number(token_.magnitude)) return false;
    token_.negative = tag::family(octet) == tag::negative && token_.magnitude != 0;
    return yield(Kind::integer);
  }
  if (tag::is_code_in(tag::code, octet)) return allow(Dialect::json_c) && read_code();
  if (tag::is_code_in(tag::defined_code, octet)) return allow(Dialect::json_c) && read_definition();

  switch (octet) {
    case tag::true_value:
    case tag::false_value:
    case tag::null_value:
      input_.take(1);
      token_.magnitude = octet == tag::true_value;
      return yield(octet == tag::null_value ? Kind::null : Kind::boolean);
    case tag::binary64:
      if (!read_fixed(8)) return false;
      token_.real = std::bit_cast<double>(big_endian_number(token_.octets));
      token_.text = {};
      return yield(Kind::real);
    case tag::int128:
    case tag::int128 | tag::sign_bit:
    case tag::bignum:
    case tag::bignum | tag::sign_bit: return read_wide_integer(octet);
    default:
      token_.format = static_cast<FloatFormat>(octet);
      const std::size_t size = tag::float_size(token_.format);
      if (size == 0) return fail(fmt::format("x{:02x} is not a tag of JSON-B, C or D", octet));
      return allow(Dialect::json_d) && read_fixed(size) && yield(Kind::other_float);
  }
}

/// Takes a tag of a family and the number after it.
bool Reader::read_tagged_number(std::uint64_t& number) {
  const std::size_t size = tag::number_size(first());
  if (!input_.has(1 + size)) return need(1 + size);
  const Bytes octets = input_.take(1 + size);
  number = size == 1 ? octets[1] : big_endian_number(octets.subspan(1));
  return true;
}

/// Takes a tag and `size` octets.
bool Reader::read_fixed(std::size_t size) {
  if (!need(1 + size)) return false;
  token_.octets = input_.take(1 + size).subspan(1);
  return true;
}

bool Reader::read_wide_integer(std::uint8_t first_octet) {
  if ((first_octet & ~tag::sign_bit) == tag::int128) {
    if (!allow(Dialect::json_d) || !read_fixed(16)) return false;
  } else {
    std::uint64_t size = 0;
    if (!read_tagged_number(size) || !need(size)) return false;
    token_.octets = input_.take(size);
  }
  token_.octets = without_leading_zeros(token_.octets);
  token_.negative = (first_octet & tag::sign_bit) != 0 && !token_.octets.empty();
  if (token_.octets.size() > 8) return yield(Kind::big_integer);
  token_.magnitude = big_endian_number(token_.octets);
  return yield(Kind::integer);
}

bool Reader::read_chunks() {
  const bool is_data = tag::is_data(first());
  joined_.clear();
  while (true) {
    const bool last = tag::is_last_chunk(first());
    std::uint64_t size = 0;
    if (!read_tagged_number(size)) return false;
    if (size > options_.limits.value_size - joined_.size()) {
      return fail(refusal::too_long(options_.limits));
    }
    if (!input_.has(size)) return need(size);
    const std::string_view chunk = as_text(input_.take(size));
    token_.text = last && joined_.empty() ? chunk : std::string_view(joined_ += chunk);
    if (last) break;
    if (!need(1)) return false;
    if (!(is_data ? tag::is_data(first()) : tag::is_string(first()))) {
      return fail_expecting("another chunk");
    }
  }
  token_.octets = as_octets(token_.text);
  if (is_data) return yield(Kind::data);
  return utf8::is_valid(token_.text) ? yield(Kind::string) : fail(refusal::bad_utf8);
}

bool Reader::read_code() {
  std::uint64_t code = 0;
  if (!read_tagged_number(code)) return false;
  const Meaning* const meaning = look_up(code);
  if (meaning == nullptr) return fail(fmt::format("code {} is not defined", code));
  expanded_ += meaning->octets.size();
  if (refusal::expands_too_far(options_.limits, expanded_, offset())) {
    return fail(refusal::too_expansive(options_.limits));
  }
  token_.text = meaning->octets;
  token_.octets = as_octets(token_.text);
  return yield(meaning->is_data ? Kind::data : Kind::string);
}

const Reader::Meaning* Reader::look_up(std::uint32_t code) const {
  const auto own = codes_.find(code);
  const bool has_own = own != codes_.end();
  // NOLINTNEXTLINE(modernize-loop-convert): clang 14 cannot compile libstdc++'s reverse view.
  for (auto latest = inclusions_.rbegin(); latest != inclusions_.rend(); ++latest) {
    if (has_own && own->second.order > latest->order) break;
    if (code < latest->first_code) continue;
    const Meaning* const meaning = latest->dictionary->meaning_of(code - latest->first_code);
    if (meaning != nullptr) return meaning;
  }
  return has_own ? &own->second.meaning : nullptr;
}

bool Reader::read_definitions() {
  if (!allow(Dialect::json_c)) return false;
  while (tag::is_definition(first()) || first() == tag::dictionary_hash) {
    const bool read = first() == tag::dictionary_hash ? read_dictionary_hash() : read_definition();
    if (!read || !peek()) return false;
  }
  return true;
}

bool Reader::read_only_definitions() {
  while (skip_space()) {
    if (!tag::is_definition(first())) return fail_expecting("a definition");
    if (!read_definition()) return false;
  }
  return true;
}

/// Reads the definition of one code, and leaves its string or data in the token.
bool Reader::read_definition() {
  std::uint64_t code = 0;
  if (!read_tagged_number(code) || !peek()) return false;
  if (first() == '"') {
    if (!read_text_string()) return false;
    yield(Kind::string);
  } else if (!tag::is_string(first()) && !tag::is_data(first())) {
    return fail_expecting("a string or data for the code");
  } else if (!read_chunks()) {
    return false;
  }

  const auto [entry, is_new] = codes_.try_emplace(code);
  Definition& definition = entry->second;
  if (!is_new) table_size_ -= refusal::table_cost(definition.meaning.octets);
  table_size_ += refusal::table_cost(token_.text);
  if (table_size_ > options_.limits.table_size) return fail(refusal::table_full(options_.limits));
  definition.meaning.octets = token_.text;
  // Otherwise each code could keep the memory of a long meaning that is no longer counted.
  definition.meaning.octets.shrink_to_fit();
  definition.meaning.is_data = token_.kind == Kind::data;
  definition.order = offset();
  return true;
}

bool Reader::read_dictionary_hash() {
  if (!read_fixed(5)) return false;
  const auto first_code = static_cast<std::uint32_t>(big_endian_number(token_.octets.first(4)));
  const std::size_t size = token_.octets.back();
  if (!need(size)) return false;
  const Bytes identifier = input_.take(size);
  const auto found = std::ranges::find_if(options_.dictionaries, [&](const Dictionary& known) {
    return std::ranges::equal(known.identifier(), identifier);
  });
  if (found == options_.dictionaries.end()) {
    return fail(fmt::format("the dictionary with digest {} is needed but was not supplied",
                            to_hex(digest_in(identifier))));
  }
  std::erase_if(inclusions_, [&](const Inclusion& earlier) {
    return earlier.dictionary == &*found && earlier.first_code == first_code;
  });
  if (inclusions_.size() == max_inclusions) {
    return fail(fmt::format("more than the limit of {} dictionaries are in use", max_inclusions));
  }
  inclusions_.push_back({&*found, first_code, offset()});
  return true;
}

}  // namespace bloat::jsonb
