// Domain names as fields, for DNS and for the options of other protocols.
#pragma once

#include "bloat/packet/dns.hpp"
#include "bloat/trace/protocols/field_writer.hpp"

namespace bloat::trace {

/// Writes the name at `at` in `message` as "www.example.com", and returns the offset of its end.
std::optional<std::size_t> write_dns_name(FieldWriter& out, std::string_view name, Bytes message,
                                          std::size_t at);

/// A list of the names that fill `area`, up to any zeros that pad it.
void write_dns_names(FieldWriter& out, std::string_view name, OctetView area);

}  // namespace bloat::trace
