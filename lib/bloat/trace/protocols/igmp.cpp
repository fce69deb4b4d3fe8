// IGMP, and the fields of MLD.
#include "bloat/trace/protocols/igmp.hpp"

namespace bloat::trace {
namespace {

constexpr unsigned igmp_mantissa_bits = 4, mld_mantissa_bits = 12;

void write_igmp(FieldWriter& out, const Message& message) {
  using namespace igmp_message;
  static constexpr Names types = "17=query|v1 report|22=v2 report|leave|34=v3 report";
  const MembershipView igmp{message};
  out.named("type", igmp.type, types);
  if (igmp.type == report_v3) return write_group_records(out, igmp);
  if (!types[igmp.type].empty()) write_membership(out, igmp, message.length);
}

void summarise_response_time(Line& line, std::uint32_t tenths) {
  line(" [max resp time ");
  if (tenths < 600) return line(tenths / 10, ".", tenths % 10, "s]");
  line(tenths / 600, "m");
  if (tenths / 10 % 60 != 0) line(tenths / 10 % 60, "s");
  line("]");
}

void summarise_query(Line& line, const MembershipView& query, std::size_t length) {
  constexpr std::uint32_t usual_response_time = 100;
  const std::uint32_t code = query.max_response_code;
  line("igmp query");
  if (length < query.short_size + 4) {
    line(code == 0 ? " v1" : " v2");
    if (code != 0 && code != usual_response_time) line(" [max resp time ", code, "]");
    line.require(query.group.is_present);
    if (!query.group.value.is_unspecified()) line(" [gaddr ", query.group, "]");
    if (length != query.short_size) line(" [len ", length, "]");
    return;
  }
  line(" v3");
  if (code != usual_response_time) {
    summarise_response_time(line, decode_time_code(code, igmp_mantissa_bits));
  }
  if (!line.require(query.group.is_present) || query.group.value.is_unspecified()) return;
  line(" [gaddr ", query.group);
  line.require(query.source_count.is_present);
  if (query.source_count != 0) line(", ", query.source_count, " source(s)");
  line("]");
}

void summarise_igmp(Line& line, const Message& message) {
  using namespace igmp_message;
  line.protocol = "igmp";
  const MembershipView igmp{message};
  if (line.style.quiet) return line("igmp");
  if (!line.require(igmp.max_response_code.is_present)) return;
  switch (igmp.type) {
    case query: return summarise_query(line, igmp, message.length);
    case report_v1: return line("igmp v1 report ", igmp.group);
    case report_v2: return line("igmp v2 report ", igmp.group);
    case report_v3: return line("igmp v3 report, ", igmp.record_count, " group record(s)");
    case leave: return line("igmp leave ", igmp.group);
    default: return line("igmp-", igmp.type);
  }
}

}  // namespace

void write_membership(FieldWriter& out, const MembershipView& message, std::size_t length) {
  const bool has_sources = length >= message.short_size + 4;
  const std::uint32_t code = message.max_response_code;
  const std::uint32_t time =
      has_sources ? decode_time_code(code, message.is_mld ? mld_mantissa_bits : igmp_mantissa_bits)
                  : code;
  if (!out.require(message.max_response_code.is_present)) return;
  out.put("max_response_ms", message.is_mld ? time : 100 * time);
  out.put("group", message.group);
  if (!has_sources || !out.require(message.source_count.is_present)) return;
  out.put("robustness", message.robustness);
  out.put("query_interval", decode_time_code(message.interval_code, igmp_mantissa_bits));
  out.addresses("sources", message.sources, message.address_size, message.source_count);
}

void write_group_records(FieldWriter& out, const MembershipView& report) {
  static constexpr Names types = "1=is include|is exclude|to include|to exclude|allow|block";
  if (!out.require(report.record_count.is_present)) return;
  const auto records = out.list("records");
  OctetView rest = report.records;
  for (std::size_t i = 0; i < report.record_count && out.require(rest.size() > 0); ++i) {
    const GroupRecordView record{rest, report.address_size};
    const auto item = out.item();
    out.named("type", record.type, types);
    out.put("group", record.group);
    out.addresses("sources", record.sources, record.address_size, record.source_count);
    rest = rest.part(record.length);
  }
}

const Dissector igmp_dissector{"igmp", write_igmp, summarise_igmp};

}  // namespace bloat::trace
