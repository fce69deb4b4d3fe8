// What the pcapng reader and writer share.
#pragma once

#include "bloat/base/cursor.hpp"
#include "bloat/trace/record.hpp"

namespace bloat::trace::pcapng {

enum class BlockType : std::uint32_t {
  interface = 1,
  obsolete_packet = 2,
  simple_packet = 3,
  enhanced_packet = 6,
  section = 0x0a0d0d0a,
};

/// The body of a statistics block begins with the number of its interface.
inline constexpr std::uint32_t statistics_block = 5;

/// Whether blocks of this type are read as a Capture, an Interface or a Packet.
constexpr bool is_record(std::uint32_t type) {
  switch (static_cast<BlockType>(type)) {
    case BlockType::interface:
    case BlockType::obsolete_packet:
    case BlockType::simple_packet:
    case BlockType::enhanced_packet:
    case BlockType::section: return true;
  }
  return false;
}

inline constexpr std::uint32_t byte_order_magic = 0x1a2b3c4d;
inline constexpr std::uint16_t major_version = 1;
/// A block's type, and its size before and after the body.
inline constexpr std::size_t block_overhead = 12;
inline constexpr std::uint32_t direction_bits = 3;
/// Why a packet was dropped goes into its first comment, where Wireshark shows it.
inline constexpr std::string_view dropped_prefix = "dropped: ";

/// Whether a comment gives a drop reason, which is the name of a counter and perhaps a colon and a
/// cause. A person's comment may begin with the same word.
constexpr bool is_drop_comment(std::string_view comment) {
  if (!comment.starts_with(dropped_prefix)) return false;
  const std::size_t end =
      comment.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_", dropped_prefix.size());
  return end == std::string_view::npos || comment[end] == ':';
}

constexpr std::size_t padding_after(std::size_t size) { return (4 - size % 4) % 4; }

/// The second from which an interface counts its ticks.
inline std::int64_t time_offset(const Interface& interface, std::endian order) {
  const RawOption* option = interface.notes.find(OptionCode::time_offset);
  if (option == nullptr) return 0;
  return static_cast<std::int64_t>(ReadCursor(option->value, order).read<std::uint64_t>());
}

}  // namespace bloat::trace::pcapng
