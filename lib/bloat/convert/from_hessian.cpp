#include "bloat/convert/date_text.hpp"
#include "bloat/convert/translators.hpp"

namespace bloat {

void HessianToJson::write(const hessian::Event& event) {
  using Kind = hessian::Event::Kind;
  if (event.kind == Kind::token) return write(*event.token);
  const hessian::Message& message = *event.message;
  const bool is_call = message.type == hessian::MessageType::call;
  if (event.kind == Kind::message_end) {
    if (is_call) writer_.close();
    return writer_.close();
  }
  writer_.begin_object();
  writer_.key(message_marker).string(message.version == hessian::Version::v1 ? "1.0" : "2.0");
  writer_.key(name_of(message.type));
  if (!is_call) return;
  writer_.string(message.method);
  writer_.key("arguments").begin_array();
}

void HessianToJson::write(const hessian::Token& token) {
  using hessian::Kind;
  if (token.kind == Kind::close) {
    close();
  } else if (!write_key_for(token)) {
    if (token.kind == Kind::list || token.kind == Kind::map || token.kind == Kind::object) {
      return open(token);
    }
    write_scalar(token);
  }
  count_value();
}

/// Writes what must stand before the token in its container. True if that was the token itself.
bool HessianToJson::write_key_for(const hessian::Token& token) {
  if (open_.empty()) return false;
  Level& level = open_.back();
  if (level.shape == Shape::fields) writer_.key(level.definition->fields[level.count]);
  if (level.count % 2 != 0) return false;
  if (level.shape == Shape::members) {
    if (token.kind == hessian::Kind::string) {
      writer_.key(token.text);
      return true;
    }
    writer_.key("$entries").begin_array();
    level.shape = Shape::entries;
  }
  if (level.shape == Shape::entries) writer_.begin_array();
  return false;
}

void HessianToJson::write_scalar(const hessian::Token& token) {
  using hessian::Kind;
  switch (token.kind) {
    case Kind::boolean: return writer_.boolean(token.number != 0);
    case Kind::int32:
    case Kind::int64: return writer_.integer(token.number);
    case Kind::real: return writer_.real(token.real);
    case Kind::string: return writer_.string(token.text);
    case Kind::binary: return writer_.data(token.octets);
    case Kind::date:
      writer_.begin_object();
      writer_.key("$date").string(format_date(token.number));
      return writer_.close();
    case Kind::reference:
      writer_.begin_object();
      writer_.key("$ref").integer(token.number);
      return writer_.close();
    default: return writer_.null();
  }
}

void HessianToJson::open(const hessian::Token& token) {
  if (token.kind == hessian::Kind::object) {
    writer_.begin_object();
    writer_.key("$class").string(token.definition->name);
    return open_.push_back({Shape::fields, token.definition});
  }
  const bool is_map = token.kind == hessian::Kind::map;
  if (is_map || token.type) writer_.begin_object();
  if (token.type) writer_.key("$type").string(*token.type);
  if (is_map) return open_.push_back({Shape::members});
  if (token.type) writer_.key("$items");
  writer_.begin_array();
  open_.push_back({token.type ? Shape::typed_array : Shape::array});
}

void HessianToJson::close() {
  const Shape shape = open_.back().shape;
  open_.pop_back();
  if (shape == Shape::typed_array || shape == Shape::entries) writer_.close();
  writer_.close();
}

void HessianToJson::count_value() {
  if (open_.empty()) return;
  Level& level = open_.back();
  if (++level.count % 2 == 0 && level.shape == Shape::entries) writer_.close();
}

}  // namespace bloat
