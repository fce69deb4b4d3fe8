// Records as trees. Most attributes are left out where they have their default value.
#pragma once

#include <functional>

#include "bloat/trace/record.hpp"
#include "bloat/trace/tree/fields.hpp"
#include "bloat/trace/tree/tree_writer.hpp"

namespace bloat::trace {

struct NumberedInterface {
  std::uint32_t id = 0;
  Interface interface;
};

/// `section` tells the captures of one file apart.
void write_capture(TreeWriter& tree, const Capture& capture, std::uint64_t section = 0);
void write_interface(TreeWriter& tree, std::uint32_t id, const Interface& interface);
void write_block(TreeWriter& tree, const Block& block);
/// Writes all but the packet's interface and frame, into its element, which must be open.
void write_packet_fields(TreeWriter& tree, const Packet& packet, std::uint64_t number);

Capture read_capture(const xml::Element& element, xml::Faults& faults, std::uint64_t& section);
NumberedInterface read_interface(const xml::Element& element, xml::Faults& faults);
Block read_block(const xml::Element& element, xml::Faults& faults);

/// `take_frame` makes the frame from the children that are left. Unless `verify` is set, lengths
/// follow a frame that has changed its size.
HeldPacket read_packet(const xml::Element& element, xml::Faults& faults, bool verify,
                       const std::function<Buffer(Fields&)>& take_frame);

/// Fails unless this release can read a trace of that version.
Result<void> check_version(const std::string* version);

}  // namespace bloat::trace
