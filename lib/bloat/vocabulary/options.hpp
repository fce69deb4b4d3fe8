// Option lists from binary option areas, and back.
#pragma once

#include "bloat/base/cursor.hpp"
#include "bloat/vocabulary/tcp_options.hpp"

namespace bloat::vocabulary {

/// False if `area` is malformed, or if assemble_options() would not give it back exactly.
[[nodiscard]] bool describe_options(Bytes area, IpOptions& out);
[[nodiscard]] bool describe_options(Bytes area, TcpOptions& out);

/// Writes the options and fills with zeros to a multiple of four octets.
void assemble_options(const IpOptions& options, WriteCursor& out);
void assemble_options(const TcpOptions& options, WriteCursor& out);

/// Whether later fragments repeat the option.
bool is_copied(const IpOption& option);

}  // namespace bloat::vocabulary
