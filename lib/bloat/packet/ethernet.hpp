// Ethernet headers, with the tags and the LLC/SNAP header that may follow the addresses.
#pragma once

#include <optional>

#include "bloat/packet/ipv4.hpp"

namespace bloat {

enum class Encapsulation : std::uint8_t {
  ethernet2,  ///< RFC 894.
  snap,       ///< RFC 1042: an 802.3 length, then LLC/SNAP.
};

inline constexpr std::size_t snap_header_size = 8;
/// An 802.3 length field goes no higher, whatever the link's MTU.
inline constexpr std::size_t max_snap_payload = 1500 - snap_header_size;

struct EthernetHeader {
  MacAddress destination;
  MacAddress source;
  EtherType type{};  ///< Behind any tags and SNAP. For other 802.3 frames, their length.
  Encapsulation encapsulation = Encapsulation::ethernet2;
};

struct VlanTagView {
  static constexpr std::size_t size = 4;
  Bytes tag;

  [[nodiscard]] EtherType type() const { return EtherType{load<std::uint16_t>(tag, 0)}; }
  [[nodiscard]] std::uint8_t priority() const { return tag[2] >> 5; }
  [[nodiscard]] bool drop_eligible() const { return (tag[2] & 0x10) != 0; }
  [[nodiscard]] std::uint16_t id() const { return load<std::uint16_t>(tag, 2) & 0xfff; }
};

struct EthernetFrame {
  EthernetHeader header;
  Bytes tags;  ///< VLAN tags, the outermost first.
  /// With SNAP, cut to the length field. Otherwise to the end of the frame, padding included.
  Bytes payload;

  [[nodiscard]] std::size_t tag_count() const { return tags.size() / VlanTagView::size; }
  [[nodiscard]] VlanTagView tag(std::size_t index) const {
    return {tags.subspan(index * VlanTagView::size, VlanTagView::size)};
  }
  /// The id in the outermost tag.
  [[nodiscard]] std::optional<std::uint16_t> vlan() const {
    return tags.empty() ? std::nullopt : std::optional(tag(0).id());
  }
  /// Whether this is Ethernet II with no tags but those of 802.1Q and 802.1ad. Only such frames
  /// are segmented by Linux, and described by the vocabulary.
  [[nodiscard]] bool is_standard() const {
    for (std::size_t i = 0; i < tag_count(); ++i) {
      if (tag(i).type() == EtherType::legacy_vlan) return false;
    }
    return header.encapsulation == Encapsulation::ethernet2;
  }
};

/// Returns nothing if the frame ends inside its header.
std::optional<EthernetFrame> parse_ethernet(Bytes frame);

// Each of the next three is given the `type` that announces `payload`, and moves both on to what
// is inside.

/// Skips VLAN tags. False if the frame ends inside one.
bool skip_vlan_tags(EtherType& type, Bytes& payload);
/// Skips the LLC/SNAP header of RFC 1042. False if there is none.
bool skip_snap(EtherType& type, Bytes& payload);
/// Skips tags and SNAP headers in any order, also those of 802.1H and those with invalid lengths.
void skip_any_encapsulation(EtherType& type, Bytes& payload);

/// ipv6 if the packet's version says so, else ipv4.
constexpr EtherType ether_type_of_ip(Bytes packet) {
  return ip_version(packet) == 6 ? EtherType::ipv6 : EtherType::ipv4;
}

/// bloat for a datagram in XML, and bloat_compact for one in any other framing.
EtherType ether_type_of_datagram(Bytes datagram);

using EthernetHeaderBuffer = std::array<std::uint8_t, ethernet_header_size + snap_header_size>;

/// Writes an untagged header for `payload_size` octets and returns the part of `out` that it took.
Bytes write_ethernet_header(const EthernetHeader& header, std::size_t payload_size,
                            EthernetHeaderBuffer& out);

}  // namespace bloat
