#include <fmt/core.h>

#include "bloat/base/text.hpp"
#include "bloat/convert/translators.hpp"
#include "bloat/jsonb/numbers.hpp"
#include "bloat/stream/utf8.hpp"

namespace bloat {
namespace {

/// In its shortest form, a top-level map whose first key is "\0R" would look like a reply, and so
/// on for the other messages. Such a key is written in the long form.
void write_string(std::string_view text, hessian::Writer& writer, Output& out) {
  if (text.size() != 2 || text[0] != '\0' || out.text() != "H" || !utf8::is_ascii(text)) {
    return writer.string(text);
  }
  out.put<2>('S', text.size());
  out.append(text);
}

void write_integer(const jsonb::Token& token, hessian::Writer& writer, Output& out) {
  const std::optional<std::int64_t> value = token.to_int64();
  if (!value) return out.fail({"Hessian cannot hold an integer beyond 64 bits with a sign"});
  if (std::in_range<std::int32_t>(*value)) return writer.int32(static_cast<std::int32_t>(*value));
  writer.int64(*value);
}

void write_float(const jsonb::Token& token, hessian::Writer& writer, Output& out) {
  const std::optional<double> value = jsonb::float_to_double(token.format, token.octets);
  if (!value) return out.fail({"Hessian cannot hold this float without rounding it"});
  writer.real(*value);
}

}  // namespace

void HessianToHessian::write(const hessian::Event& event) {
  using Kind = hessian::Event::Kind;
  if (event.kind != Kind::token) {
    if (event.kind == Kind::message_end) message_.finish(*event.message);
    values_.reset();
    classes_.clear();
  } else if (event.message != nullptr) {
    write(*event.token, message_.values());
    message_.check(message_.body().octets().size());
  } else if (event.token->kind == hessian::Kind::string) {
    write_string(event.token->text, values_, out_);
  } else {
    write(*event.token, values_);
  }
}

void HessianToHessian::write(const hessian::Token& token, hessian::Writer& writer) {
  using hessian::Kind;
  switch (token.kind) {
    case Kind::null: return writer.null();
    case Kind::boolean: return writer.boolean(token.number != 0);
    case Kind::int32: return writer.int32(static_cast<std::int32_t>(token.number));
    case Kind::int64: return writer.int64(token.number);
    case Kind::real: return writer.real(token.real);
    case Kind::date: return writer.date(token.number);
    case Kind::string: return writer.string(token.text);
    case Kind::binary: return writer.binary(token.octets);
    case Kind::list:
      writer.begin_list(token.number < 0 ? std::nullopt : std::optional<std::size_t>(token.number),
                        token.type);
      return;
    case Kind::map: writer.begin_map(token.type); return;
    case Kind::object: writer.begin_object(class_of(token, writer)); return;
    case Kind::close: return writer.close();
    case Kind::reference: return writer.reference(token.number);
    case Kind::end:
    case Kind::error: return;
  }
}

hessian::ClassId HessianToHessian::class_of(const hessian::Token& object, hessian::Writer& writer) {
  if (object.number >= std::ssize(classes_)) classes_.resize(object.number + 1);
  std::optional<hessian::ClassId>& id = classes_[object.number];
  if (!id) id = writer.define(*object.definition);
  return *id;
}

void JsonToHessian::write(const jsonb::Token& token) {
  using jsonb::Kind;
  if (std::exchange(awaits_first_key_, false)) {
    if (token.kind == Kind::key && token.text == message_marker) {
      message_.emplace(out_, limits_);
      writer_.reset();
    } else {
      writer_.begin_map();
    }
  }
  if (message_) {
    message_->add(token);
  } else if (depth_ == 0 && token.kind == Kind::object) {
    awaits_first_key_ = true;
  } else if (depth_ == 1 && token.kind == Kind::key && token.text == message_marker) {
    // The members before it are written already, so the object can no longer become a message.
    out_.fail({"$hessian must be the first member of its object"});
  } else {
    write_value(token);
  }
  if (token.kind == Kind::array || token.kind == Kind::object) ++depth_;
  if (token.kind == Kind::close && --depth_ == 0) message_.reset();
}

void JsonToHessian::write_value(const jsonb::Token& token) {
  using jsonb::Kind;
  switch (token.kind) {
    case Kind::array: writer_.begin_list(); return;
    case Kind::object: writer_.begin_map(); return;
    case Kind::close: return writer_.close();
    default: return write_json_scalar(token, writer_, out_);
  }
}

void write_json_scalar(const jsonb::Token& token, hessian::Writer& writer, Output& out) {
  using jsonb::Kind;
  switch (token.kind) {
    case Kind::null: return writer.null();
    case Kind::boolean: return writer.boolean(token.magnitude != 0);
    case Kind::integer:
    case Kind::big_integer: return write_integer(token, writer, out);
    case Kind::real: return writer.real(token.real);
    case Kind::other_float: return write_float(token, writer, out);
    case Kind::number:
      return out.fail({fmt::format("Hessian cannot hold {} without rounding it (JSON-B can)",
                                   printable(token.text, 40))});
    case Kind::key:
    case Kind::string: return write_string(token.text, writer, out);
    case Kind::data: return writer.binary(token.octets);
    default: return;
  }
}

}  // namespace bloat
