// The older and modified forms of pcap that tcpdump still reads. What sets a file apart is kept in
// raw options, with codes from pcapng's range for local use, so that the file comes back from any
// trace octet for octet.
#pragma once

#include "bloat/base/cursor.hpp"
#include "bloat/trace/record.hpp"

namespace bloat::trace {

/// Of a capture: the first eight octets of its file, which are the magic number and the version.
inline constexpr OptionCode pcap_dialect_option{0xb10a};
/// Of a packet in modified pcap: the eight further octets of its header.
inline constexpr OptionCode pcap_extension_option{0xb10b};
/// Of a packet in version 2.3, where either order occurs: its length came before the captured one.
inline constexpr OptionCode pcap_swapped_option{0xb10c};

constexpr bool is_pcap_option(OptionCode code) {
  return code >= pcap_dialect_option && code <= pcap_swapped_option;
}

struct PcapDialect {
  static constexpr std::uint32_t microsecond_magic = 0xa1b2c3d4;
  static constexpr std::uint32_t nanosecond_magic = 0xa1b23c4d;
  static constexpr std::uint32_t modified_magic = 0xa1b2cd34;
  static constexpr std::uint16_t dgux_major_version = 543;
  static constexpr std::size_t size = 8;

  std::uint32_t magic = microsecond_magic;
  std::uint16_t major_version = 2;
  std::uint16_t minor_version = 4;

  static PcapDialect read(Bytes start, std::endian order) {
    ReadCursor fields(start, order);
    return {fields.read<std::uint32_t>(), fields.read<std::uint16_t>(),
            fields.read<std::uint16_t>()};
  }

  [[nodiscard]] bool has_known_magic() const {
    return magic == microsecond_magic || magic == nanosecond_magic || magic == modified_magic;
  }
  [[nodiscard]] bool is_known() const {
    return has_known_magic() && (major_version == 2 || major_version == dgux_major_version);
  }
  /// Whether each packet's length comes before its captured length.
  [[nodiscard]] bool swaps_lengths() const { return major_version != 2 || minor_version < 3; }
  [[nodiscard]] bool may_swap_lengths() const { return minor_version == 3; }
  [[nodiscard]] std::size_t extension_size() const { return magic == modified_magic ? 8 : 0; }
  /// Whether Capture::minor_version is enough to describe it.
  [[nodiscard]] bool is_usual() const { return major_version == 2 && extension_size() == 0; }
};

/// For a capture whose packets are changed or chosen, which is better written in today's pcap.
inline Capture without_pcap_dialect(Capture capture) {
  if (capture.container == Container::pcap) {
    capture.minor_version = Capture().minor_version;
    std::erase_if(capture.notes.options,
                  [](const RawOption& raw) { return is_pcap_option(raw.code); });
  }
  return capture;
}

}  // namespace bloat::trace
