#include <fmt/core.h>

#include "bloat/trace/capture/pcapng.hpp"
#include "bloat/trace/capture/pcapng_blocks.hpp"
#include "bloat/trace/capture/pcapng_clock.hpp"

namespace bloat::trace {
namespace {

using pcapng::BlockType;

/// The largest block that tcpdump reads.
constexpr std::size_t max_skipped_block_size = std::size_t{16} << 20;

Error damaged_block(std::string_view how) {
  return Error{fmt::format("{} (is the file damaged?)", how)};
}

/// Offers each option to `take`, and keeps in `notes` those that it declines. tcpdump reads past
/// options that are broken or too many, so those cost only a warning.
template <class Take>
Result<void> read_options(ReadCursor& fields, Notes& notes, Intake& intake, Take take) {
  if (!fields.ok()) return damaged_block("a block is too short for what it holds");
  bool has_room = true;
  while (fields.ok() && !fields.rest().empty()) {
    const auto code = static_cast<OptionCode>(fields.read<std::uint16_t>());
    const Bytes value = fields.take(fields.read<std::uint16_t>());
    fields.take(pcapng::padding_after(value.size()));
    if (code == OptionCode::end || !fields.ok()) break;
    if (take(code, value) || !has_room) continue;
    const std::size_t comments = notes.comments.size();
    if (code == OptionCode::comment) {
      notes.add_comment(as_text(value));
    } else {
      notes.options.push_back({code, Buffer(value.begin(), value.end())});
    }
    has_room = static_cast<bool>(notes.check_limits());
    if (has_room) continue;
    intake.warn(fmt::format("{} after packet {}; the rest are left out",
                            notes.check_limits().error().cause, intake.packets()));
    notes.comments.size() > comments ? notes.comments.pop_back() : notes.options.pop_back();
  }
  if (!fields.ok()) {
    intake.warn(fmt::format("left out an option that overruns its block, after packet {}",
                            intake.packets()));
  }
  return {};
}

bool take_plain_text(Bytes value, std::string& field) {
  if (!field.empty() || !is_plain_text(as_text(value))) return false;
  field = as_text(value);
  return !field.empty();
}

class PcapngReader {
 public:
  explicit PcapngReader(Intake& intake) : intake_(intake) {}

  Result<std::size_t> read_record(Bytes input) {
    if (to_skip_ > 0) return skip(input);
    if (input.size() < pcapng::block_overhead) return 0;
    const auto type = static_cast<BlockType>(load<std::uint32_t>(input, 0, order_));
    if (type == BlockType::section) {
      const bool big = load<std::uint32_t>(input, 8) == pcapng::byte_order_magic;
      order_ = big ? std::endian::big : std::endian::little;
    } else if (!in_section_) {
      return Error{"not a pcapng file"};
    }
    const std::size_t size = load<std::uint32_t>(input, 4, order_);
    if (size > max_block_size && size <= max_skipped_block_size &&
        !pcapng::is_record(static_cast<std::uint32_t>(type))) {
      intake_.warn(
          fmt::format("left out a block of type {:#x}, whose {} octets pass the limit of {}",
                      static_cast<std::uint32_t>(type), size, max_block_size));
      to_skip_ = size;
      return skip(input);
    }
    if (size < pcapng::block_overhead || size % 4 != 0 || size > max_block_size) {
      return damaged_block(
          fmt::format("a block claims {} octets, not a multiple of 4 from {} to {}", size,
                      pcapng::block_overhead, max_block_size));
    }
    if (input.size() < size) return 0;
    // tcpdump does not compare the sizes of the first block.
    if (in_section_ && load<std::uint32_t>(input, size - 4, order_) != size) {
      return damaged_block("a block's two sizes differ");
    }
    const auto done =
        read_block(type, ReadCursor(input.subspan(8, size - pcapng::block_overhead), order_));
    if (!done) return done.error();
    return size;
  }

  [[nodiscard]] bool is_inside_block() const { return to_skip_ > 0; }

 private:
  std::size_t skip(Bytes input) {
    const std::size_t size = std::min(to_skip_, input.size());
    to_skip_ -= size;
    return size;
  }

  Result<void> read_block(BlockType type, ReadCursor fields) {
    switch (type) {
      case BlockType::section: return read_section(fields);
      case BlockType::interface: return read_interface(fields);
      case BlockType::simple_packet: return read_simple_packet(fields);
      case BlockType::obsolete_packet:
      case BlockType::enhanced_packet: {
        auto packet = read_packet(type, fields);
        return packet ? intake_.put(*std::move(packet)) : intake_.in_packet(packet.error());
      }
    }
    return intake_.put(
        Block{static_cast<std::uint32_t>(type), {fields.rest().begin(), fields.rest().end()}});
  }

  Result<void> read_section(ReadCursor& fields) {
    if (fields.read<std::uint32_t>() != pcapng::byte_order_magic) {
      return damaged_block("a section has no byte order");
    }
    if (fields.read<std::uint16_t>() != pcapng::major_version) {
      return Error{"not a pcapng file of version 1 (convert it with editcap)"};
    }
    fields.take(2 + 8);  // The minor version and the section's size.
    Capture capture{.container = Container::pcapng, .byte_order = order_};
    auto done =
        read_options(fields, capture.notes, intake_, [](OptionCode, Bytes) { return false; });
    in_section_ = true;
    clocks_.clear();
    return done ? intake_.put(capture) : done;
  }

  Result<void> read_interface(ReadCursor& fields) {
    Interface interface { .link_type = static_cast<LinkType>(fields.read<std::uint16_t>()) };
    fields.take(2);
    interface.snap_length = fields.read<std::uint32_t>();
    auto done = read_options(fields, interface.notes, intake_, [&](OptionCode code, Bytes value) {
      if (code == OptionCode::name) return take_plain_text(value, interface.name);
      if (code == OptionCode::description) return take_plain_text(value, interface.description);
      if (code != OptionCode::resolution || value.empty()) return false;
      interface.resolution = static_cast<Resolution>(value[0]);
      return true;
    });
    if (!done) return done;
    const auto clock = pcapng::Clock::of(interface, order_);
    if (!clock) return damaged_block("an interface's clock has more than 2^64 ticks a second");
    interface.resolution = clock->resolution;
    if (clocks_.empty()) first_snap_length_ = interface.snap_length;
    clocks_.push_back(*clock);
    return intake_.put(interface);
  }

  /// A simple packet block has no time, and only the snap length tells its frame from its padding.
  Result<void> read_simple_packet(ReadCursor& fields) {
    Packet packet{.length = fields.read<std::uint32_t>()};
    const std::size_t limit = first_snap_length_ == 0 ? max_frame_size : first_snap_length_;
    packet.frame = fields.take(std::min({std::size_t{packet.length}, limit, max_frame_size}));
    if (!fields.ok() || clocks_.empty()) {
      return intake_.in_packet(damaged_block("its block is too short, or has no interface"));
    }
    packet.time = clocks_[0].start();
    return intake_.put(packet);
  }

  Result<Packet> read_packet(BlockType type, ReadCursor& fields) const {
    Packet packet;
    if (type == BlockType::enhanced_packet) {
      packet.interface = fields.read<std::uint32_t>();
    } else {
      packet.interface = fields.read<std::uint16_t>();
      fields.take(2);
    }
    if (packet.interface >= clocks_.size()) {
      return damaged_block(fmt::format("interface {} has not been described", packet.interface));
    }
    const pcapng::Clock& clock = clocks_[packet.interface];
    const std::uint64_t high = fields.read<std::uint32_t>();
    const auto time = clock.time_at(high << 32 | fields.read<std::uint32_t>());
    if (!time)
      intake_.warn(
          intake_.in_packet({"its time is before 1970 or 2^63 seconds after, and is left out"})
              .cause);
    packet.time = time.value_or(clock.start());
    const std::size_t captured = fields.read<std::uint32_t>();
    if (captured > max_frame_size) {
      return damaged_block(
          fmt::format("it claims {} octets, and the limit is {}", captured, max_frame_size));
    }
    packet.length = fields.read<std::uint32_t>();
    packet.frame = fields.take(captured);
    fields.take(pcapng::padding_after(captured));
    const auto done = read_options(
        fields, packet.notes, intake_,
        [&](OptionCode code, Bytes value) { return take_packet_option(code, value, packet); });
    if (!done) return done.error();
    return packet;
  }

  bool take_packet_option(OptionCode code, Bytes value, Packet& packet) const {
    if (code == OptionCode::flags && value.size() == 4) {
      const auto flags = load<std::uint32_t>(value, 0, order_);
      const std::uint32_t direction = flags & pcapng::direction_bits;
      if (direction == 0 || direction == pcapng::direction_bits) return false;
      packet.direction = static_cast<Direction>(direction);
      return flags == direction;
    }
    return code == OptionCode::comment && packet.notes.comments.empty() &&
           pcapng::is_drop_comment(as_text(value)) &&
           take_plain_text(value.subspan(pcapng::dropped_prefix.size()), packet.dropped);
  }

  Intake& intake_;
  std::endian order_ = std::endian::little;
  bool in_section_ = false;
  std::size_t to_skip_ = 0;  // What is still to come of a block that is too large to keep.
  std::vector<pcapng::Clock> clocks_;  // One for each interface of the section.
  std::uint32_t first_snap_length_ = 0;
};

}  // namespace

bool is_pcapng(Bytes start) {
  return static_cast<BlockType>(ReadCursor(start).read<std::uint32_t>()) == BlockType::section;
}

Result<void> read_pcapng(Input& input, Intake& intake) {
  PcapngReader reader(intake);
  auto done =
      read_sized_records(input, intake, [&](Bytes rest) { return reader.read_record(rest); });
  return done && reader.is_inside_block() ? intake.cut_off() : done;
}

}  // namespace bloat::trace
