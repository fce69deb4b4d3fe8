// What the encoder and the decoder have in common.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace bloat {

/// How a datagram is written. Only xml is RFC 3252; the others are the compact framings.
enum class Framing : std::uint8_t { xml, hessian, json_b, json_c };

/// Where a packet begins.
enum class Layer : std::uint8_t {
  ip,        ///< At an IPv4 or IPv6 header, as on a TUN device.
  ethernet,  ///< At an Ethernet header, as on a TAP device.
};

/// What became of a packet or a datagram. Each name is also that of a counter. Later releases may
/// add reasons at the end.
enum class Outcome : std::uint8_t {
  ok,
  pending,             ///< A fragment, held until the others come.
  too_large,           ///< More than max_packet_size.
  link_too_small,      ///< The link has no room for a header and some payload.
  not_bloat,           ///< Does not begin like a datagram in any framing.
  truncated,           ///< Ends before its root does.
  malformed,           ///< Not well-formed, outside the vocabulary, or a value out of range.
  bad_length,          ///< A length that is not true of the text.
  bad_checksum,        ///< A checksum that is not true of the text.
  duplicate_fragment,  ///< A copy of a fragment that is already held.
  bad_fragment,        ///< Overlaps or contradicts other fragments, which are dropped with it.
  over_budget,         ///< Not canonical, while the budget for such text is used up.
};
inline constexpr std::size_t outcome_count = static_cast<std::size_t>(Outcome::over_budget) + 1;

/// The largest packet: an IPv6 packet with 65,535 octets of payload, in a tagged Ethernet frame.
inline constexpr std::size_t max_packet_size = 65'600;

/// "xml", "hessian", "json-b", "json-c".
std::string_view to_string(Framing framing);
/// The enumerator's own name.
std::string_view to_string(Outcome outcome);
/// The reverse of to_string(), in any letter case.
std::optional<Framing> parse_framing(std::string_view name);

}  // namespace bloat
