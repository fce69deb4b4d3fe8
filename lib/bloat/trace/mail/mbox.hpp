// Traces as mailboxes in RFC 4155's default format: a message for each packet, a thread for each
// flow. The packet is attached as the datagram that would carry it. All else that restores the
// capture is in one header, as an entry in JSON and base64.
#pragma once

#include "bloat/trace/format.hpp"

namespace bloat::trace {

inline constexpr std::string_view version_header = "X-Bloat-Version";
inline constexpr std::string_view record_header = "X-Bloat-Record";
inline constexpr std::string_view datagram_media_type = "application/xml";

/// The Content-Description of the part that has a line for each protocol field, and what breaks a
/// long value's line. The break has a mark on both sides, so that no space is lost at it.
inline constexpr std::string_view fields_description = "Protocol fields";
inline constexpr std::string_view field_continuation = "\\\n\\";

std::unique_ptr<Sink> make_mbox_writer(Output& out, bool live);
Result<void> read_mbox(Input& input, Intake& intake);

}  // namespace bloat::trace
