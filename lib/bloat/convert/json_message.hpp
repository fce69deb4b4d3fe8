#pragma once

#include <vector>

#include "bloat/hessian/message_writer.hpp"
#include "bloat/jsonb/token.hpp"

namespace bloat {

/// The first key of a JSON object that stands for a Hessian message. Its value is the version.
inline constexpr std::string_view message_marker = "$hessian";

/// Collects the JSON form of one call, reply or fault, and writes it as Java would. Inside a
/// message, $class, $type, $items, $entries, $date, $ref and $long have their Hessian meaning.
class JsonMessage {
 public:
  /// The message's object has just opened.
  JsonMessage(Output& out, const Limits& limits) : out_(out), writer_(out, limits) {}

  /// The token that closes the message's object also writes the message.
  void add(const jsonb::Token& token);

 private:
  /// A value. Its token's text or octets are kept in `content`.
  struct Node {
    std::string key = {};  // If the value is a member of an object.
    jsonb::Token token = {};
    std::string content = {};
    std::vector<Node> children = {};

    [[nodiscard]] const Node* member(std::string_view name) const;
  };

  void write_message(const Node& root);
  void write(const Node& node);
  void write_list(const Node& array, hessian::Writer::Type type);
  void write_tagged_scalar(const Node& member);
  void write_object(const Node& object, const Node& class_name);
  void write_map(const Node& object, const Node* type);
  bool expect(const Node& member, jsonb::Kind kind, std::string_view description);

  Output& out_;
  hessian::MessageWriter writer_;
  std::vector<Node> open_{1};
  std::string key_;
  std::size_t size_ = 0;
};

}  // namespace bloat
