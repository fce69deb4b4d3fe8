#pragma once

#include "bloat/trace/record.hpp"

namespace bloat::trace::page {

/// Appends what the packet list needs of a packet, as one line of columns between tabs.
/// `record` is the packet's JSON, and `record_line` its line among the block's records, from 0.
void append_row(std::string& out, const Packet& packet, LinkType link_type, std::string_view record,
                std::size_t record_line);

}  // namespace bloat::trace::page
