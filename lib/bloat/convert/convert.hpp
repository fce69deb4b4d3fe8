// Streams of values from one format to another, in bounded memory and without rounding.
#pragma once

#include <optional>
#include <string>

#include "bloat/jsonb/dictionary.hpp"
#include "bloat/jsonb/token.hpp"
#include "bloat/stream/input.hpp"
#include "bloat/stream/limits.hpp"
#include "bloat/stream/output.hpp"

namespace bloat {

enum class ValueFormat : std::uint8_t { json, json_b, json_c, json_d, hessian };

/// "json", "json-b", "json-c", "json-d" or "hessian", in any letter case.
std::optional<ValueFormat> parse_value_format(std::string_view name);

/// For any format but Hessian.
jsonb::Dialect dialect_of(ValueFormat format);

struct ConvertOptions {
  ValueFormat from = ValueFormat::json;
  ValueFormat to = ValueFormat::json;
  /// Dictionaries that JSON-C input may import.
  std::span<const jsonb::Dictionary> dictionaries = {};
  /// For the keys of JSON-C and JSON-D output.
  const jsonb::Dictionary* output_dictionary = nullptr;
  Limits limits = {};
};

/// JSON text may also be in UTF-16 or UTF-32. After an error, `out` has the values before the bad
/// one, and nothing of that one unless it had grown past 1 MiB. Flushes `out`.
Result<void> convert(Input input, Output& out, const ConvertOptions& options);

/// Whole values as JSON text, one a line.
Result<std::string> to_json_text(Bytes values, ValueFormat format,
                                 std::span<const jsonb::Dictionary> dictionaries = {});

}  // namespace bloat
