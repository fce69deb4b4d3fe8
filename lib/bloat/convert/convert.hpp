// Streams of values from one format to another, in bounded memory and without rounding.
#pragma once

#include <optional>
#include <string>

#include "bloat/jsonb/dictionary.hpp"
#include "bloat/stream/input.hpp"
#include "bloat/stream/limits.hpp"
#include "bloat/stream/output.hpp"

namespace bloat {

enum class ValueFormat : std::uint8_t { json, json_b, json_c, json_d, hessian };

/// "json", "json-b", "json-c", "json-d" or "hessian", in any letter case.
std::optional<ValueFormat> parse_value_format(std::string_view name);

struct ConvertOptions {
  ValueFormat from = ValueFormat::json;
  ValueFormat to = ValueFormat::json;
  /// The input may name any of them. JSON-C and JSON-D output uses the first.
  std::span<const jsonb::Dictionary> dictionaries = {};
  Limits limits = {};
};

/// Flushes `out` unless it fails. JSON text may
/// also be in UTF-16 or UTF-32.
Result<void> convert(Input input, Output& out, const ConvertOptions& options);

/// Whole values as JSON text, one a line.
Result<std::string> to_json_text(Bytes values, ValueFormat format);

}  // namespace bloat
