// A packet's octets below its line, as tcpdump's -x, -X and -A print them.
#pragma once

#include "bloat/trace/record.hpp"

namespace bloat::cli {

enum class DumpFormat : std::uint8_t { none, ascii, hex, hex_and_ascii };

struct DumpOptions {
  DumpFormat format = DumpFormat::none;
  bool with_link_header = false;
};

/// Appends whole lines, or nothing if there are no octets to show.
void append_dump(std::string& out, Bytes frame, trace::LinkType link_type, DumpOptions options);

}  // namespace bloat::cli
