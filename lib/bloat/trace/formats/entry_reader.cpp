#include <fmt/core.h>

#include "bloat/base/text.hpp"
#include "bloat/trace/capture/pcapng_blocks.hpp"
#include "bloat/trace/formats/entry.hpp"
#include "bloat/trace/tree/element_edits.hpp"

namespace bloat::trace {

using xml::Element;

Result<void> EntryReader::read(Element& tree, const FlatFields& stated,
                               const PacketReader& read_rest) {
  if (auto known = check_version(tree.attribute("bloat")); !known) return known;
  take_attribute(tree, "bloat");
  if (auto done = read_capture_of(tree); !done) return done;
  if (auto done = read_metadata(take_child(tree, "before")); !done) return done;
  const auto after = take_child(tree, "after");
  const auto interface = take_child(tree, "interface");
  if (!interface) {
    if (tree.attributes.empty() && tree.children.empty()) return read_metadata(after);
    return intake_.in_packet({"\"interface\" is missing"});
  }
  const auto declared = declare(*interface);
  if (!declared) return intake_.in_packet(declared.error());

  xml::Faults faults;
  const HeldPacket held = read_rest(tree, faults);
  Packet packet = *held;
  packet.interface = (*declared)->index;
  check_stated_fields(stated, packet, (*declared)->interface.link_type, faults);
  auto done =
      faults.empty() ? intake_.put(std::move(packet)) : intake_.refuse_packet(to_errors(faults));
  return done ? read_metadata(after) : done;
}

Result<void> EntryReader::read_capture_of(Element& tree) {
  const auto element = take_child(tree, "capture");
  xml::Faults faults;
  std::uint64_t section = element ? 0 : section_;
  const Capture capture =
      element ? read_capture(*element, faults, section) : capture_.value_or(Capture());
  if (!faults.empty()) return to_errors(faults).front();
  if (section == section_ && capture == capture_) return {};
  section_ = section;
  capture_.emplace(capture).notes = {};
  interfaces_.clear();
  declared_ = 0;
  return intake_.put(capture);
}

Result<void> EntryReader::read_metadata(const std::optional<Element>& list) {
  if (!list) return {};
  for (const Element& record : list->children) {
    if (record.name == "interface") {
      if (const auto known = declare(record); !known) return known.error();
    } else if (record.name != "pcapng.block") {
      return Error{
          fmt::format("unknown element \"{}\" in \"{}\"", printable(record.name), list->name)};
    } else if (auto done = put_block(record); !done) {
      return done;
    }
  }
  return {};
}

Result<const EntryReader::Known*> EntryReader::declare(const Element& element) {
  xml::Faults faults;
  const auto [id, interface] = read_interface(element, faults);
  if (!faults.empty()) return to_errors(faults).front();
  Known bare{declared_, interface};
  bare.interface.notes = {};
  const auto known = interfaces_.find(id);
  if (known != interfaces_.end() && known->second.interface == bare.interface) {
    return &known->second;
  }
  if (auto done = intake_.put(interface); !done) return done.error();
  ++declared_;
  return &(interfaces_[id] = std::move(bare));
}

Result<void> EntryReader::put_block(const Element& element) {
  xml::Faults faults;
  Block block = read_block(element, faults);
  if (!faults.empty()) return to_errors(faults).front();
  if (block.type == pcapng::statistics_block) {
    // The block's interface may have been deleted with an entry, or have a new id.
    const std::endian order = capture_.value_or(Capture()).byte_order;
    const auto known = interfaces_.find(ReadCursor(block.body, order).read<std::uint32_t>());
    if (known == interfaces_.end() || block.body.size() < 4) return {};
    store<std::uint32_t>(block.body, 0, known->second.index, order);
  }
  return intake_.put(std::move(block));
}

}  // namespace bloat::trace
