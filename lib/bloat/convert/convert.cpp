#include "bloat/convert/convert.hpp"

#include <array>

#include "bloat/base/text.hpp"
#include "bloat/convert/translators.hpp"
#include "bloat/jsonb/reader.hpp"
#include "bloat/stream/utf8_source.hpp"

namespace bloat {
namespace {

/// `translator` writes to `held`, where a value waits until it is whole.
template <class Reader, class Translator>
Result<void> translate(Reader& reader, Translator&& translator, Output& held, Output& out) {
  using Kind = decltype(reader.next().kind);
  constexpr std::size_t most_held = 1 << 20;
  while (out.ok()) {
    const auto& token = reader.next();
    if (token.kind == Kind::error) return reader.error();
    if (token.kind == Kind::end) break;
    translator.write(token);
    if (!held.ok()) return reader.error_here(held.flush().error().cause);
    if (reader.depth() == 0 || held.octets().size() > most_held) {
      out.append(held.octets());
      held.clear();
    }
  }
  return {};
}

Result<void> convert_values(Input input, Output& out, const ConvertOptions& options) {
  const bool to_hessian = options.to == ValueFormat::hessian;
  Output held;
  jsonb::Writer json(held, dialect_of(options.to), options.output_dictionary);
  if (options.from == ValueFormat::hessian) {
    hessian::MessageReader reader(std::move(input), options.limits);
    return to_hessian ? translate(reader, HessianToHessian(held, options.limits), held, out)
                      : translate(reader, HessianToJson(json), held, out);
  }
  jsonb::Reader reader(
      options.from == ValueFormat::json ? Input(Source(Utf8Source(input))) : std::move(input),
      {dialect_of(options.from), options.dictionaries, options.limits});
  return to_hessian ? translate(reader, JsonToHessian(held, options.limits), held, out)
                    : translate(reader, json, held, out);
}

}  // namespace

jsonb::Dialect dialect_of(ValueFormat format) {
  switch (format) {
    case ValueFormat::json: return jsonb::Dialect::json;
    case ValueFormat::json_b: return jsonb::Dialect::json_b;
    case ValueFormat::json_c: return jsonb::Dialect::json_c;
    default: return jsonb::Dialect::json_d;
  }
}

std::optional<ValueFormat> parse_value_format(std::string_view name) {
  constexpr std::array names{"json", "json-b", "json-c", "json-d", "hessian"};
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (equals_ignoring_case(name, names[i])) return static_cast<ValueFormat>(i);
  }
  return std::nullopt;
}

Result<void> convert(Input input, Output& out, const ConvertOptions& options) {
  const Result<void> converted = convert_values(std::move(input), out, options);
  const Result<void> flushed = out.flush();
  return flushed ? converted : flushed;
}

Result<std::string> to_json_text(Bytes values, ValueFormat format,
                                 std::span<const jsonb::Dictionary> dictionaries) {
  Output out;
  if (const auto converted = convert(values, out, {format, ValueFormat::json, dictionaries});
      !converted) {
    return converted.error();
  }
  return std::string(out.text());
}

}  // namespace bloat
