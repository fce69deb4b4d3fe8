#include "bloat/trace/tree/frame_tree.hpp"
#include "bloat/trace/tree/value_shape.hpp"
#include "bloat/vocabulary/value_text.hpp"
#include "bloat/xml/writer.hpp"

namespace bloat::trace {
namespace {

using vocabulary::payload_name;
using vocabulary::Transport;

template <class T>
void write_value(TreeWriter& tree, std::string_view name, const T& value) {
  using vocabulary::format_value;
  if constexpr (requires { value.has_value(); }) {
    if (value) write_value(tree, name, *value);
  } else {
    // A checksum keeps its leading zeros where they count.
    if constexpr (vocabulary::Number<T>) {
      if (!std::same_as<T, vocabulary::Checksum> || tree.notation() == Notation::values) {
        return tree.number(name, vocabulary::number_of(value));
      }
    }
    std::array<char, 2 * vocabulary::Hex::static_capacity + vocabulary::format_slack> text{};
    tree.text(name, {text.data(), format_value(value, text.data())});
  }
}

/// The visitor that hands a part to a TreeWriter.
class PartWriter : public vocabulary::WritingVisitor<PartWriter> {
 public:
  explicit PartWriter(TreeWriter& tree)
      : tree_(tree), is_markup_(tree.notation() == Notation::markup) {}

  /// Opens the header's root element, where there is one, and writes the header.
  template <class Header>
  void start_protocol(const Header& header) {
    if (is_markup_) tree_.open(Header::root.text);
    alias_ = is_markup_ ? Header::name.text : Header::root.text;
    Header::walk(*this, header);
  }

  template <class Name, class First, class... Others>
  void leaf(Name name, First first, Others... others) {
    if (is_markup_ || in_list_)
      return element(
          name.text, [] {}, first, others...);
    if constexpr (is_left_out<First> && (is_left_out<Others> && ...)) {
      return;
    } else if constexpr (is_one_value<First, Others...>) {
      attribute(name.text, first);
      (attribute(joined_name<Name, Others>.view(), others), ...);
    } else {
      element(
          name.text, [] {}, first, others...);
    }
  }

  void parent(auto name, const auto& body, auto... attributes) {
    if (!alias_.empty()) return element(std::exchange(alias_, {}), body, attributes...);
    if constexpr (sizeof...(attributes) > 0) {
      element(name.text, body, attributes...);
    } else {
      list_name_ = name.text;
      body();
    }
  }

  void repeat(const auto& list) {
    const std::string_view name = std::exchange(list_name_, items_key);
    if (list.empty() && name == items_key) return;
    const bool was_in_list = std::exchange(in_list_, true);
    tree_.open_list(name);
    WritingVisitor::repeat(list);
    tree_.close();
    in_list_ = was_in_list;
  }

 private:
  void element(std::string_view name, const auto& body, auto... attributes) {
    tree_.open(name);
    (attribute(attributes.name.text, attributes), ...);
    body();
    tree_.close();
  }

  template <class Attribute>
  void attribute(std::string_view name, const Attribute& field) {
    if (field.is_present() && (is_markup_ || !is_left_out<Attribute>)) {
      write_value(tree_, name, field.value);
    }
  }

  TreeWriter& tree_;
  bool is_markup_;
  bool in_list_ = false;
  std::string_view alias_;                  // For the next parent.
  std::string_view list_name_ = items_key;  // A parent without attributes is only a list.
};

void write_packet_tree(TreeWriter& tree, const FrameFields& fields) {
  const vocabulary::Datagram& datagram = fields.datagram;
  const bool is_markup = tree.notation() == Notation::markup;
  PartWriter parts(tree);
  int open_elements = 1;
  if (fields.network == Network::ipv4) {
    parts.start_protocol(datagram.ip);
  } else {
    parts.start_protocol(fields.ipv6);
    if (!fields.extensions.empty()) tree.octets("extensions", fields.extensions);
  }
  if (datagram.transport != Transport::none) {
    if (is_markup) tree.open(payload_name.text);
    datagram.transport == Transport::tcp ? parts.start_protocol(datagram.tcp)
                                         : parts.start_protocol(datagram.udp);
    open_elements += 2;
  }
  tree.octets(payload_name.text, datagram.payload);
  while (is_markup && open_elements-- > 0) tree.close();
}

}  // namespace

FrameWriter::FrameWriter() : frame_(std::make_unique<FrameFields>()) {}
FrameWriter::~FrameWriter() = default;

void FrameWriter::write(TreeWriter& tree, LinkType link_type, Bytes frame) {
  FrameFields& fields = *frame_;
  describe_frame(link_type, frame, fields);
  PartWriter parts(tree);
  parts.maybe(fields.link);
  if (fields.network == Network::none) {
    return tree.octets(payload_name.text, fields.datagram.payload);
  }
  if (tree.notation() == Notation::markup) xml::finalize(fields.datagram, scratch_);
  write_packet_tree(tree, fields);
  if (!fields.binary.empty()) BinaryFields::walk(parts, std::as_const(fields.binary));
  if (!fields.trailer.empty()) tree.octets("trailer", fields.trailer);
}

}  // namespace bloat::trace
