#include <fmt/core.h>

#include "bloat/base/text.hpp"
#include "bloat/convert/translators.hpp"
#include "bloat/jsonb/numbers.hpp"

namespace bloat {

void HessianToHessian::write(const hessian::Token& token) {
  using hessian::Kind;
  switch (token.kind) {
    case Kind::null: return writer_.null();
    case Kind::boolean: return writer_.boolean(token.number != 0);
    case Kind::int32: return writer_.int32(static_cast<std::int32_t>(token.number));
    case Kind::int64: return writer_.int64(token.number);
    case Kind::real: return writer_.real(token.real);
    case Kind::date: return writer_.date(token.number);
    case Kind::string: return writer_.string(token.text);
    case Kind::binary: return writer_.binary(token.octets);
    case Kind::list:
      writer_.begin_list(token.number < 0 ? std::nullopt : std::optional<std::size_t>(token.number),
                         token.type);
      return;
    case Kind::map: writer_.begin_map(token.type); return;
    case Kind::object: writer_.begin_object(class_of(token)); return;
    case Kind::close: return writer_.close();
    case Kind::reference: return writer_.reference(token.number);
    case Kind::end:
    case Kind::error: return;
  }
}

hessian::ClassId HessianToHessian::class_of(const hessian::Token& object) {
  if (object.number >= std::ssize(classes_)) classes_.resize(object.number + 1);
  std::optional<hessian::ClassId>& id = classes_[object.number];
  if (!id) id = writer_.define(*object.definition);
  return *id;
}

void JsonToHessian::write(const jsonb::Token& token) {
  using jsonb::Kind;
  switch (token.kind) {
    case Kind::null: return writer_.null();
    case Kind::boolean: return writer_.boolean(token.magnitude != 0);
    case Kind::integer:
    case Kind::big_integer: return write_integer(token);
    case Kind::real: return writer_.real(token.real);
    case Kind::other_float: return write_float(token);
    case Kind::number:
      return out_.fail({fmt::format("Hessian cannot hold {} without rounding it (JSON-B can)",
                                    printable(token.text, 40))});
    case Kind::key:
    case Kind::string: return writer_.string(token.text);
    case Kind::data: return writer_.binary(token.octets);
    case Kind::array: writer_.begin_list(); return;
    case Kind::object: writer_.begin_map(); return;
    case Kind::close: return writer_.close();
    case Kind::end:
    case Kind::error: return;
  }
}

void JsonToHessian::write_integer(const jsonb::Token& token) {
  const std::optional<std::int64_t> value = token.to_int64();
  if (!value) return out_.fail({"Hessian cannot hold an integer beyond 64 bits with a sign"});
  if (std::in_range<std::int32_t>(*value)) return writer_.int32(static_cast<std::int32_t>(*value));
  writer_.int64(*value);
}

void JsonToHessian::write_float(const jsonb::Token& token) {
  const std::optional<double> value = jsonb::float_to_double(token.format, token.octets);
  if (!value) return out_.fail({"Hessian cannot hold this float without rounding it"});
  writer_.real(*value);
}

}  // namespace bloat
