#include "bloat/convert/json_message.hpp"

#include <fmt/core.h>

#include "bloat/base/text.hpp"
#include "bloat/convert/date_text.hpp"
#include "bloat/convert/translators.hpp"

namespace bloat {

const JsonMessage::Node* JsonMessage::Node::member(std::string_view name) const {
  const auto found = std::ranges::find(children, name, &Node::key);
  return found == children.end() ? nullptr : &*found;
}

void JsonMessage::add(const jsonb::Token& token) {
  using jsonb::Kind;
  if (token.kind == Kind::key) {
    key_ = token.text;
  } else if (token.kind == Kind::close) {
    Node whole = std::move(open_.back());
    open_.pop_back();
    if (open_.empty()) return write_message(whole);
    open_.back().children.push_back(std::move(whole));
  } else {
    Node node{std::exchange(key_, {}), token};
    if (token.kind == Kind::string || token.kind == Kind::number) node.content = token.text;
    if (token.kind == Kind::data || token.kind == Kind::other_float) {
      node.content = as_text(token.octets);
    }
    size_ += sizeof node + node.key.size() + node.content.size();
    writer_.check(size_);
    const bool opens = token.kind == Kind::array || token.kind == Kind::object;
    (opens ? open_ : open_.back().children).push_back(std::move(node));
  }
}

void JsonMessage::write_message(const Node& root) {
  using hessian::MessageType;
  if (const Node& version = root.children.front();
      version.token.kind != jsonb::Kind::string ||
      (version.content != "2.0" && version.content != "1.0")) {
    return out_.fail({R"($hessian must be "2.0" or "1.0")"});
  }
  const Node* const method = root.member("call");
  const Node* const arguments = root.member("arguments");
  const Node* const reply = root.member("reply");
  const Node* const fault = root.member("fault");
  const std::size_t members = root.children.size() - 1;
  if (method != nullptr && arguments != nullptr && members == 2) {
    if (!expect(*method, jsonb::Kind::string, "a method's name")) return;
    if (!expect(*arguments, jsonb::Kind::array, "an array")) return;
    for (const Node& argument : arguments->children) write(argument);
    writer_.finish({.method = method->content, .values = arguments->children.size()});
  } else if (reply != nullptr && members == 1) {
    write(*reply);
    writer_.finish({.type = MessageType::reply});
  } else if (fault != nullptr && members == 1) {
    if (!expect(*fault, jsonb::Kind::object, "an object")) return;
    write_map(*fault, fault->member("$type"));
    writer_.finish({.type = MessageType::fault});
  } else {
    out_.fail({"beside $hessian, a message has call and arguments, or reply, or fault"});
  }
}

void JsonMessage::write(const Node& node) {
  if (node.token.kind == jsonb::Kind::array) return write_list(node, std::nullopt);
  if (node.token.kind != jsonb::Kind::object) {
    jsonb::Token token = node.token;
    token.text = node.content;
    token.octets = as_octets(node.content);
    return write_json_scalar(token, writer_.values(), writer_.body());
  }
  if (const Node* const name = node.member("$class")) return write_object(node, *name);
  if (node.children.size() == 1) {
    const Node& only = node.children.front();
    if (only.key == "$date" || only.key == "$ref" || only.key == "$long") {
      return write_tagged_scalar(only);
    }
  }
  const Node* const type = node.member("$type");
  const Node* const items = node.member("$items");
  if (type == nullptr || items == nullptr || node.children.size() != 2) {
    return write_map(node, type);
  }
  if (expect(*type, jsonb::Kind::string, "a string") &&
      expect(*items, jsonb::Kind::array, "an array")) {
    write_list(*items, type->content);
  }
}

void JsonMessage::write_list(const Node& array, hessian::Writer::Type type) {
  writer_.values().begin_list(array.children.size(), type);
  for (const Node& item : array.children) write(item);
  writer_.values().close();
}

void JsonMessage::write_tagged_scalar(const Node& member) {
  if (member.key == "$date") {
    if (const auto date = parse_date(member.content)) return writer_.values().date(*date);
    return out_.fail({fmt::format("$date must be like 1998-05-08T09:51:00.000Z, not '{}'",
                                  printable(member.content))});
  }
  const auto number = member.token.to_int64();
  if (!number) return out_.fail({fmt::format("{} must be an integer of 64 bits", member.key)});
  if (member.key == "$long") return writer_.values().int64(*number);
  writer_.values().reference(*number);
}

void JsonMessage::write_object(const Node& object, const Node& class_name) {
  if (!expect(class_name, jsonb::Kind::string, "a string")) return;
  hessian::Class described{class_name.content};
  for (const Node& field : object.children) {
    if (&field != &class_name) described.fields.push_back(field.key);
  }
  hessian::Writer& values = writer_.values();
  values.begin_object(values.define(described));
  for (const Node& field : object.children) {
    if (&field != &class_name) write(field);
  }
  values.close();
}

void JsonMessage::write_map(const Node& object, const Node* type) {
  if (type != nullptr && !expect(*type, jsonb::Kind::string, "a string")) return;
  hessian::Writer& values = writer_.values();
  values.begin_map(type != nullptr ? hessian::Writer::Type(type->content) : std::nullopt);
  for (const Node& member : object.children) {
    if (&member == type) continue;
    if (member.key != "$entries") {
      values.string(member.key);
      write(member);
    } else if (expect(member, jsonb::Kind::array, "an array")) {
      for (const Node& entry : member.children) {
        if (entry.token.kind != jsonb::Kind::array || entry.children.size() != 2) {
          return out_.fail({"each of $entries must be an array of a key and a value"});
        }
        write(entry.children[0]);
        write(entry.children[1]);
      }
    }
  }
  values.close();
}

bool JsonMessage::expect(const Node& member, jsonb::Kind kind, std::string_view description) {
  if (member.token.kind != kind) out_.fail({fmt::format("{} must be {}", member.key, description)});
  return member.token.kind == kind;
}

}  // namespace bloat
