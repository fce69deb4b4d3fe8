// What IGMP shares with MLD, which is a part of ICMPv6.
#pragma once

#include "bloat/packet/igmp.hpp"
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {

/// A query, or a report or leave of the versions that name one group. `length` is its size as sent.
void write_membership(FieldWriter& out, const MembershipView& message, std::size_t length);
/// A report of IGMPv3 or MLDv2.
void write_group_records(FieldWriter& out, const MembershipView& report);

}  // namespace bloat::trace
