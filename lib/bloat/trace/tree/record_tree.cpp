#include "bloat/trace/tree/record_tree.hpp"

#include <fmt/core.h>

#include "bloat/base/cursor.hpp"
#include "bloat/base/text.hpp"
#include "bloat/trace/capture/pcapng_blocks.hpp"
#include "bloat/trace/comments.hpp"

namespace bloat::trace {
namespace {

using xml::Element;

constexpr std::array<std::string_view, 2> container_words{"pcap", "pcapng"};
constexpr std::array<std::string_view, 2> byte_order_words{"little", "big"};
constexpr std::array<std::string_view, 3> direction_words{"unknown", "in", "out"};

void write_unless(std::uint64_t usual, TreeWriter& tree, std::string_view name,
                  std::uint64_t value) {
  if (value != usual) tree.number(name, value);
}

void write_unless_empty(TreeWriter& tree, std::string_view name, std::string_view value) {
  if (!value.empty()) tree.text(name, value);
}

void write_notes(TreeWriter& tree, const Notes& notes) {
  if (notes.options.empty()) return tree.texts("comment", notes.comments);
  tree.texts("comment", shown_comments(notes));
  tree.open_list(items_key);
  for (const RawOption& option : notes.options) {
    tree.open("pcapng.option");
    tree.number("code", static_cast<std::uint16_t>(option.code));
    tree.octets("content", option.value);
    tree.close();
  }
  tree.close();
}

Notes read_notes(Fields& fields) {
  Notes notes;
  // Each take() searches, so their number is bounded before the limit is checked.
  // An option may have an escaped copy among the comments.
  const auto has_room = [&] {
    return notes.comments.size() + notes.options.size() <= 2 * max_notes;
  };
  for (const Element* comment; has_room() && (comment = fields.take("comment")) != nullptr;) {
    notes.add_comment(fields.text_of(*comment));
  }
  for (const Element* element; has_room() && (element = fields.take("pcapng.option")) != nullptr;) {
    Fields option(*element, fields.faults(), {"code"});
    RawOption& raw = notes.options.emplace_back(RawOption{.value = option.take_octets("content")});
    option.number("code", raw.code);
    if (raw.code == OptionCode::end || raw.value.size() > max_note_size) {
      option.report(fmt::format("it needs a code above 0, and at most {} octets", max_note_size));
    }
  }
  remove_escaped_comments(notes);
  if (const auto within = notes.check_limits(); !within) fields.report(within.error().cause);
  return notes;
}

/// An 802.3 length field counts the payload too.
void adjust_802_3_length(Buffer& frame, std::int64_t growth) {
  const auto link = parse_link(LinkType::ethernet, frame);
  if (!link || !link->length_at) return;
  store<std::uint16_t>(frame, *link->length_at,
                       load<std::uint16_t>(frame, *link->length_at) + growth);
}

void settle_length(Fields& fields, bool verify, Buffer& frame, Packet& packet) {
  const auto size = static_cast<std::uint32_t>(frame.size());
  packet.length = size;
  fields.number("length", packet.length);
  std::uint32_t captured = packet.length;
  fields.number("captured", captured);
  if (frame.size() > max_frame_size) {
    fields.report(fmt::format("its frame passes the limit of {} octets", max_frame_size));
  } else if (captured != size && !verify) {
    packet.length = packet.length > captured ? packet.length - captured + size : size;
    adjust_802_3_length(frame, std::int64_t{size} - captured);
  } else if (captured != size && fields.faults().empty()) {
    const char* const name = fields.element().attribute("captured") ? "captured" : "length";
    fields.report(fmt::format("{} is {}, expected {}", name, captured, size),
                  xml::Fault::Kind::length);
  }
}

}  // namespace

void write_capture(TreeWriter& tree, const Capture& capture, std::uint64_t section) {
  tree.open("capture");
  write_unless(0, tree, "section", section);
  tree.text("container", container_words[static_cast<std::size_t>(capture.container)]);
  if (capture.byte_order == std::endian::big) tree.text("byte.order", byte_order_words[1]);
  write_unless(Capture().minor_version, tree, "minor.version", capture.minor_version);
  write_unless(0, tree, "zone", capture.zone);
  write_unless(0, tree, "accuracy", capture.accuracy);
  write_notes(tree, capture.notes);
  tree.close();
}

Capture read_capture(const Element& element, xml::Faults& faults, std::uint64_t& section) {
  Fields fields(element, faults,
                {"section", "container", "byte.order", "minor.version", "zone", "accuracy"});
  Capture capture;
  bool is_big = false;
  fields.number("section", section, INT64_MAX);
  fields.word("container", capture.container, container_words);
  fields.word("byte.order", is_big, byte_order_words);
  capture.byte_order = is_big ? std::endian::big : std::endian::little;
  fields.number("minor.version", capture.minor_version);
  fields.number("zone", capture.zone);
  fields.number("accuracy", capture.accuracy);
  capture.notes = read_notes(fields);
  return capture;
}

void write_interface(TreeWriter& tree, std::uint32_t id, const Interface& interface) {
  tree.open("interface");
  tree.number("id", id);
  tree.number("link.type", static_cast<std::uint16_t>(interface.link_type));
  write_unless(0, tree, "link.flags", interface.link_flags);
  tree.number("snap.length", interface.snap_length);
  tree.number("resolution", static_cast<std::uint8_t>(interface.resolution));
  write_unless_empty(tree, "name", interface.name);
  write_unless_empty(tree, "description", interface.description);
  write_notes(tree, interface.notes);
  tree.close();
}

NumberedInterface read_interface(const Element& element, xml::Faults& faults) {
  Fields fields(
      element, faults,
      {"id", "link.type", "link.flags", "snap.length", "resolution", "name", "description"});
  NumberedInterface numbered;
  Interface& interface = numbered.interface;
  fields.number("id", numbered.id);
  fields.require("link.type");
  fields.number("link.type", interface.link_type);
  fields.number("link.flags", interface.link_flags);
  fields.number("snap.length", interface.snap_length);
  fields.number("resolution", interface.resolution);
  if (!ticks_per_second(interface.resolution))
    fields.report("its clock is finer than an attosecond");
  fields.text("name", interface.name);
  fields.text("description", interface.description);
  interface.notes = read_notes(fields);
  return numbered;
}

void write_block(TreeWriter& tree, const Block& block) {
  tree.open("pcapng.block");
  tree.number("type", block.type);
  tree.octets("content", block.body);
  tree.close();
}

Block read_block(const Element& element, xml::Faults& faults) {
  Fields fields(element, faults, {"type"});
  Block block{.body = fields.take_octets("content")};
  fields.require("type");
  fields.number("type", block.type);
  if (pcapng::is_record(block.type))
    fields.report("a block of this type has an element of its own");
  if (block.body.size() > max_block_size - pcapng::block_overhead) {
    fields.report(fmt::format("it passes the limit of {} octets", max_block_size));
  }
  return block;
}

void write_packet_fields(TreeWriter& tree, const Packet& packet, std::uint64_t number) {
  tree.number("number", number);
  tree.number("seconds", packet.time.seconds);
  tree.number("nanoseconds", packet.time.nanoseconds);
  write_unless(0, tree, "attoseconds", packet.time.attoseconds);
  tree.number("length", packet.length);
  write_unless(packet.length, tree, "captured", packet.frame.size());
  if (packet.direction != Direction::unknown) {
    tree.text("direction", direction_words[static_cast<std::size_t>(packet.direction)]);
  }
  write_unless_empty(tree, "dropped", packet.dropped);
  write_notes(tree, packet.notes);
}

HeldPacket read_packet(const Element& element, xml::Faults& faults, bool verify,
                       const std::function<Buffer(Fields&)>& take_frame) {
  Fields fields(element, faults,
                {"number", "interface", "seconds", "nanoseconds", "attoseconds", "length",
                 "captured", "direction", "dropped"});
  Packet packet;
  fields.number("interface", packet.interface);
  fields.number("seconds", packet.time.seconds, Timestamp::max_seconds);
  fields.number("nanoseconds", packet.time.nanoseconds, std::uint64_t{UINT32_MAX} * 1000);
  fields.number("attoseconds", packet.time.attoseconds, 999'999'999);
  fields.word("direction", packet.direction, direction_words);
  fields.text("dropped", packet.dropped);
  packet.notes = read_notes(fields);
  Buffer frame = take_frame(fields);
  settle_length(fields, verify, frame, packet);
  packet.frame = frame;
  return HeldPacket(std::move(packet));
}

Result<void> check_version(const std::string* version) {
  if (version == nullptr) return Error{"not a bloat trace: it states no version"};
  if (*version == std::to_string(format_version)) return {};
  return Error{fmt::format("the trace has version {}, and this bloat reads only version {}",
                           printable(*version, 20), format_version)};
}

}  // namespace bloat::trace
