#include <fmt/core.h>

#include "bloat/base/text.hpp"
#include "bloat/trace/formats/xml_trace.hpp"
#include "bloat/trace/protocols/stated_fields.hpp"
#include "bloat/trace/tree/frame_tree.hpp"
#include "bloat/trace/tree/record_tree.hpp"
#include "bloat/trace/tree/value_tree_reader.hpp"
#include "bloat/xml/dtd.hpp"
#include "bloat/xml/parser.hpp"

namespace bloat::trace {
namespace {

using xml::Element;

void validate_strictly(const Element& packet, xml::Faults& faults) {
  const Element* const ip = packet.child("ip");
  const Element* const payload = ip == nullptr ? nullptr : ip->child("payload");
  if (payload == nullptr) return;
  xml::validate(*ip, xml::Dtd::rfc3252, faults);
  for (const Element& transport : payload->children) {
    xml::validate(transport, xml::Dtd::rfc3252, faults);
  }
}

class XmlRecordReader {
 public:
  explicit XmlRecordReader(Intake& intake) : intake_(intake) {}

  Result<void> read(Element& element) {
    auto done = read_unplaced(element);
    return done || done.error().line ? done : Error{done.error().cause, {}, element.line};
  }

 private:
  Result<void> read_unplaced(Element& element) {
    faults_.clear();
    if (element.name == "capture") {
      has_capture_ = true;
      link_types_.clear();
      std::uint64_t section = 0;
      return put(read_capture(element, faults_, section));
    }
    if (!has_capture_) return Error{"a trace must begin with <capture>"};
    if (element.name == "packet") return put_packet(element);
    if (element.name == "pcapng.block") return put(read_block(element, faults_));
    if (element.name != "interface") {
      return Error{fmt::format("unknown element <{}> in <trace>", printable(element.name))};
    }
    const auto [id, interface] = read_interface(element, faults_);
    if (id != link_types_.size()) {
      return Error{fmt::format("<interface>: id is {}, expected {}", id, link_types_.size())};
    }
    link_types_.push_back(interface.link_type);
    return put(interface);
  }

  Result<void> put(const Record& record) {
    return faults_.empty() ? intake_.put(record) : to_errors(faults_).front();
  }

  Result<void> put_packet(Element& element) {
    const FlatFields stated = take_stated_fields(element);
    const bool verify = intake_.options().verify;
    const HeldPacket packet = read_packet(element, faults_, verify, [verify](Fields& fields) {
      return read_frame(fields, Notation::markup, verify);
    });
    if (const std::uint32_t id = (*packet).interface; id < link_types_.size()) {
      check_stated_fields(stated, *packet, link_types_[id], faults_);
    }
    if (intake_.options().strict && faults_.empty()) validate_strictly(element, faults_);
    return faults_.empty() ? intake_.put(*packet) : intake_.refuse_packet(to_errors(faults_));
  }

  Intake& intake_;
  xml::Faults faults_;
  bool has_capture_ = false;
  std::vector<LinkType> link_types_;  // Of the interfaces so far.
};

Result<void> check_root(const Element& root) {
  if (root.name.empty()) return {};
  const auto known =
      root.name == xml_trace_root
          ? check_version(root.attribute("version"))
          : Error{fmt::format("the root is <{}>, not <trace>", printable(root.name))};
  return known ? known : Error{known.error().cause, {}, root.line};
}

}  // namespace

Result<void> read_xml_trace(Input& input, Intake& intake) {
  constexpr std::size_t piece_size = 65'536;
  xml::Parser parser({.streamed_root = std::string(xml_trace_root),
                      .max_size = max_record_size,
                      .max_depth = max_record_depth,
                      .max_elements = max_record_elements});
  XmlRecordReader records(intake);
  for (bool last = false; !last;) {
    last = !input.has(1);
    const auto fed = parser.feed(input.take(std::min(input.window().size(), piece_size)), last);
    if (auto known = check_root(parser.root()); !known) return known;
    while (auto element = parser.next_child()) {
      if (auto done = records.read(*element); !done) return done;
    }
    if (fed) continue;
    if (!last || parser.root().name.empty()) return intake.in_packet(fed.error());
    return Error{
        fmt::format("{} ({})", intake.cut_off().cause, fed.error().cause), {}, fed.error().line};
  }
  return {};
}

}  // namespace bloat::trace
