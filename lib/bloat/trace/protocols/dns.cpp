// The fields of DNS, mDNS and LLMNR.
#include "bloat/trace/protocols/dns.hpp"
#include "bloat/trace/protocols/dns_names.hpp"

namespace bloat::trace {
namespace {

enum class DnsVariant : std::uint8_t { dns, mdns, llmnr };

/// Writes the sections of one message, and stops at the first name or record that is not whole.
class SectionWriter {
 public:
  SectionWriter(FieldWriter& out, Bytes message, DnsVariant variant)
      : out_(out), message_{message}, is_mdns_(variant == DnsVariant::mdns) {}

  void section(std::string_view name, std::size_t count, bool is_question = false) {
    const auto list = out_.list(name);
    for (std::size_t i = 0; i < count && !out_.has_flaw(); ++i) {
      if (!out_.require(at_ < message_.size())) return;
      const auto item = out_.item();
      if (const auto end = write_dns_name(out_, "name", message_.octets, at_)) {
        entry(*end, is_question);
      }
    }
  }

 private:
  void entry(std::size_t at, bool is_question) {
    const DnsRecordView record{message_.part(at)};
    out_.named("type", record.type, dns_types);
    if (record.type == dns_type::opt &&
        !is_question) {  // EDNS has other uses for the class and TTL.
      out_.put("udp_size", record.record_class);
      out_.put("extended_rcode", record.ttl.bits(24, 8));
      out_.put("version", record.ttl.bits(16, 8));
      out_.flag("dnssec_ok", record.ttl.has(0x8000));
    } else {
      out_.put("class", record.record_class.bits(0, is_mdns_ ? 15 : 16));
      out_.flag(is_question ? "unicast_response" : "cache_flush",
                is_mdns_ && record.record_class.has(mdns_class_flag));
      if (!is_question) out_.put("ttl", record.ttl);
    }
    at_ = at + (is_question ? DnsRecordView::question_size : DnsRecordView::fixed_size);
    if (is_question) return;
    if (record.data.size() > 0) data(record, at_);
    at_ += record.data_length;
    out_.require(at_ <= message_.size());
  }

  void data(const DnsRecordView& record, std::size_t at) {
    const OctetView data = record.data;
    const Bytes names = message_.part(0, at + data.size()).octets;
    switch (record.type) {
      case dns_type::a: return out_.put("address", data.ipv4(0));
      case dns_type::aaaa: return out_.put("address", data.ipv6(0));
      case dns_type::soa: return start_of_authority(names, at);
      case dns_type::txt: return texts(data);
      case dns_type::mx:
        out_.put("preference", data.u16(0));
        at += 2;
        break;
      case dns_type::srv:
        out_.put("priority", data.u16(0));
        out_.put("weight", data.u16(2));
        out_.put("port", data.u16(4));
        at += 6;
        break;
      case dns_type::ns:
      case dns_type::cname:
      case dns_type::ptr:
      case dns_type::dname: break;
      default: return out_.hex("data", data.octets);
    }
    write_dns_name(out_, "target", names, at);
  }

  void start_of_authority(Bytes names, std::size_t at) {
    auto end = write_dns_name(out_, "primary", names, at);
    if (end) end = write_dns_name(out_, "mailbox", names, *end);
    if (!end) return;
    for (const std::string_view name : {"serial", "refresh", "retry", "expire", "minimum"}) {
      out_.put(name, OctetView{names}.u32(*end));
      *end += 4;
    }
  }

  void texts(OctetView rest) {
    const auto list = out_.list("texts");
    for (; rest.size() > 0; rest = rest.part(1 + rest.u8(0))) {
      out_.put({}, as_text(rest.part(1, rest.u8(0)).octets));
      out_.require(rest.u8(0) < rest.size());
    }
  }

  FieldWriter& out_;
  OctetView message_;
  bool is_mdns_;
  std::size_t at_ = dns_header_size;
};

template <DnsVariant Variant>
void write_dns(FieldWriter& out, const Message& carried) {
  static constexpr Names variants = "dns|mdns|llmnr";
  static constexpr Names dns_flags =
      "4=checking_disabled|authentic_data|7=recursion_available|recursion_desired|truncated|"
      "authoritative|15=response";
  static constexpr Names llmnr_flags = "8=tentative|truncated|conflict|15=response";
  static constexpr Names opcodes = "query|inverse query|status|4=notify|update";
  static constexpr Names rcodes =
      "NoError|FormErr|ServFail|NXDomain|NotImp|Refused|YXDomain|YXRRSet|NXRRSet|NotAuth|NotZone";
  // Over TCP a message has its length before it.
  const Message message =
      carried.is_stream ? carried.behind(2).limited_to(carried.u16(0)) : carried;
  const DnsView dns{message};
  out.put("protocol", variants[static_cast<std::uint32_t>(Variant)]);
  out.put("id", dns.id);
  if (out.require(dns.flags.is_present)) {
    out.flags("flags", dns.flags, Variant == DnsVariant::llmnr ? llmnr_flags : dns_flags);
    out.named("opcode", dns.opcode, opcodes);
    out.named("rcode", dns.rcode, rcodes);
  }
  if (out.require(dns.additionals.is_present)) {
    SectionWriter sections(out, message.octets, Variant);
    sections.section("questions", dns.questions, true);
    sections.section("answers", dns.answers);
    sections.section("authorities", dns.authorities);
    sections.section("additionals", dns.additionals);
  }
  out.require(!message.is_partial, Flaw::truncated);
}

}  // namespace

const Dissector dns_dissector{"dns", write_dns<DnsVariant::dns>, summarise_dns};
const Dissector mdns_dissector{"dns", write_dns<DnsVariant::mdns>, summarise_mdns};
const Dissector llmnr_dissector{"dns", write_dns<DnsVariant::llmnr>};

}  // namespace bloat::trace
