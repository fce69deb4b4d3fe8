#include "bloat/trace/protocols/stated_fields.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "bloat/base/text.hpp"
#include "bloat/trace/protocols/digest.hpp"
#include "bloat/trace/protocols/packet_fields.hpp"

namespace bloat::trace {
namespace {

/// Gives each value its path.
class Flattener final : public FieldSink {
 public:
  void open(std::string_view name) override { levels_.push_back({path_of(name)}); }
  void open_list(std::string_view name) override { open(name); }
  void close() override { levels_.pop_back(); }
  void number_field(std::string_view name, std::int64_t value) override {
    text_field(name, std::to_string(value));
  }
  void text_field(std::string_view name, std::string_view value) override {
    std::string path = path_of(name);
    if (!value.empty()) fields.push_back({std::move(path), std::string(value), line});
  }

  FlatFields fields;
  std::uint64_t line = 0;

 private:
  struct Level {
    std::string path;
    std::size_t items = 0;
  };

  std::string path_of(std::string_view name) {
    if (levels_.empty()) return std::string(name);
    Level& parent = levels_.back();
    if (name.empty()) return parent.path + '[' + std::to_string(parent.items++) + ']';
    return (parent.path + '.').append(name);
  }

  std::vector<Level> levels_;
};

/// The reader of JSON and its relatives has turned underscores into dots.
std::string member_name(std::string name) {
  std::ranges::replace(name, '.', '_');
  return name;
}

void flatten(const xml::Element& element, Flattener& out) {
  const std::string name = element.name == item_name ? "" : member_name(element.name);
  out.line = element.line;
  if (element.children.empty() && element.attributes.empty()) {
    return out.text_field(name, trim(element.text));
  }
  out.open(name);
  out.text_field("text()", trim(element.text));
  for (const auto& [key, value] : element.attributes) out.text_field(member_name(key), value);
  for (const xml::Element& child : element.children) flatten(child, out);
  out.close();
}

bool has_intact_digest(const FlatFields& fields) {
  std::uint32_t digest = 0;
  std::string_view stated;
  for (const auto& [path, value, line] : fields) {
    if (path == digest_name) {
      stated = value;
    } else {
      digest += digest_term(TextHash().then(path), value);
    }
  }
  return stated == std::to_string(digest);
}

std::string_view protocol_of(std::string_view path) { return path.substr(0, path.find('.')); }

xml::Fault edit_fault(const FlatField& field, std::uint64_t line, std::string_view difference) {
  return {xml::Fault::Kind::value, line,
          fmt::format("{} {}. The fields of \"{}\" are only read from the packet's payload: make "
                      "the change in \"payload\", or undo it",
                      printable(field.path), difference, printable(protocol_of(field.path)))};
}

}  // namespace

FlatFields flat_fields_of(const Packet& packet, LinkType link_type) {
  Flattener flattener;
  write_protocol_fields(flattener, packet, link_type);
  return std::move(flattener.fields);
}

FlatFields take_stated_fields(xml::Element& packet) {
  Flattener flattener;
  flattener.line = packet.line;
  std::erase_if(packet.attributes, [&](const xml::Element::Attribute& attribute) {
    const bool is_digest = member_name(attribute.name) == digest_name;
    if (is_digest) flattener.text_field(digest_name, attribute.value);
    return is_digest;
  });
  std::erase_if(packet.children, [&](const xml::Element& child) {
    const bool is_protocol = is_protocol_member(child.name);
    if (is_protocol) flatten(child, flattener);
    return is_protocol;
  });
  return std::move(flattener.fields);
}

void check_stated_fields(const FlatFields& stated, const Packet& packet, LinkType link_type,
                         xml::Faults& faults) {
  if (stated.empty() || !faults.empty() || has_intact_digest(stated)) return;
  const FlatFields actual = flat_fields_of(packet, link_type);
  std::map<std::string_view, std::string_view> actual_values;
  for (const FlatField& field : actual) actual_values[field.path] = field.value;

  std::set<std::string_view> stated_paths;
  std::map<std::string_view, std::uint64_t> protocol_lines;
  for (const FlatField& field : stated) {
    if (field.path == digest_name) continue;
    stated_paths.insert(field.path);
    protocol_lines.emplace(protocol_of(field.path), field.line);
    const std::string_view value = actual_values[field.path];
    if (value == field.value) continue;
    const std::string held = value.empty() ? "no such field" : '"' + printable(value) + '"';
    return faults.push_back(
        edit_fault(field, field.line,
                   fmt::format("is \"{}\", but the packet has {}", printable(field.value), held)));
  }
  // A protocol may be deleted as a whole, which leaves the packet as older traces have it.
  for (const FlatField& field : actual) {
    const auto protocol = protocol_lines.find(protocol_of(field.path));
    if (protocol == protocol_lines.end() || stated_paths.contains(field.path)) continue;
    return faults.push_back(edit_fault(field, protocol->second, "has been removed"));
  }
}

}  // namespace bloat::trace
