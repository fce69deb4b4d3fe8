// Ethernet headers, with the tags and the LLC/SNAP header that may follow the addresses.
#pragma once

#include <optional>

#include "bloat/base/address.hpp"
#include "bloat/base/bytes.hpp"
#include "bloat/packet/protocol.hpp"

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

struct EthernetFrame {
  EthernetHeader header;
  Bytes tags;  ///< 802.1Q and 802.1ad tags, four octets each.
  /// With SNAP, cut to the length field. Otherwise to the end of the frame, padding included.
  Bytes payload;
};

/// Returns nothing if the frame ends inside its header.
std::optional<EthernetFrame> parse_ethernet(Bytes frame);

using EthernetHeaderBuffer = std::array<std::uint8_t, ethernet_header_size + snap_header_size>;

/// Writes an untagged header for `payload_size` octets and returns the part of `out` that it took.
Bytes write_ethernet_header(const EthernetHeader& header, std::size_t payload_size,
                            EthernetHeaderBuffer& out);

}  // namespace bloat
