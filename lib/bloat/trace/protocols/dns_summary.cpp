// The lines of DNS and mDNS.
#include <utility>

#include "bloat/trace/protocols/dns.hpp"

namespace bloat::trace {
namespace {

constexpr Names opcode_words =
    "1= inv_q| stat| op3| notify| update| op6| op7| op8| updateA| updateD| updateDA| updateM|"
    " updateMA| zoneInit| zoneRef";

class DnsSummary {
 public:
  DnsSummary(Line& line, const Message& message, bool is_mdns)
      : line_(line), dns_{message}, is_mdns_(is_mdns) {}

  void write() {
    if (!line_.require(dns_.additionals.is_present)) return;
    line_(dns_.id, opcode_words[dns_.opcode]);
    dns_.flags.has(dns_flag::response) ? response() : query();
  }

 private:
  void query() {
    constexpr std::uint16_t flags_of_responses = 0x06cf;
    const bool is_inverse = dns_.opcode == 1;
    if (dns_.flags.has(dns_flag::recursion_desired)) line_("+");
    if (dns_.flags.has(dns_flag::checking_disabled)) line_("%");
    if (dns_.flags.has(flags_of_responses)) line_(" [b2&3=0x", HexNumber{dns_.flags}, "]");
    if (is_inverse) count_unless(0, dns_.questions, "q");
    count_unless(is_inverse ? 1 : 0, dns_.answers, "a");
    if (!is_inverse) count_unless(1, dns_.questions, "q");
    count_unless(0, dns_.authorities, "n");
    count_unless(0, dns_.additionals, "au");
    for (std::size_t i = 0; i < dns_.questions && line_.is_open(); ++i) question();
  }

  void response() {
    static constexpr Names rcodes =
        "1= FormErr| ServFail| NXDomain| NotImp| Refused| YXDomain| YXRRSet| NXRRSet| NotAuth|"
        " NotZone| Resp11| Resp12| Resp13| Resp14| NoChange";
    line_(rcodes[dns_.rcode]);
    if (dns_.flags.has(dns_flag::authoritative)) line_("*");
    if (!dns_.flags.has(dns_flag::recursion_available)) line_("-");
    if (dns_.flags.has(dns_flag::truncated)) line_("|");
    if (dns_.flags.has(dns_flag::authentic_data)) line_("$");
    count_unless(1, dns_.questions, "q");
    for (std::size_t i = 0; i < dns_.questions && line_.is_open(); ++i) {
      if (i > 0) line_(",");
      at_ = end_of_name() + DnsRecordView::question_size;
    }
    line_(" ", dns_.answers, "/", dns_.authorities, "/", dns_.additionals);
    for (std::size_t i = 0; i < dns_.answers && line_.require(at_ < dns_.size()); ++i) {
      if (i > 0) line_(",");
      answer();
    }
  }

  void count_unless(unsigned usual, unsigned count, std::string_view unit) {
    if (count != usual) line_(" [", count, unit, "]");
  }

  void question() {
    const std::size_t name_at = std::exchange(at_, end_of_name());
    const DnsRecordView record{dns_.part(at_)};
    at_ += DnsRecordView::question_size;
    line_.require(record.record_class.is_present);
    type(record.type);
    record_class(record);
    if (is_mdns_) line_(record.record_class.has(mdns_class_flag) ? " (QU)" : " (QM)");
    line_("? ");
    name(name_at);
  }

  void answer() {
    const std::size_t at = end_of_name();
    const DnsRecordView record{dns_.part(at)};
    const std::size_t data_at = at + DnsRecordView::fixed_size;
    at_ = data_at + record.data_length;
    if (!record.data_length.is_present) return;  // As in tcpdump, only a further answer marks this.
    if (record.type != dns_type::opt) record_class(record);
    if (is_mdns_ && record.record_class.has(mdns_class_flag)) line_(" (Cache flush)");
    type(record.type);
    if (line_.require(at_ <= dns_.size())) data(record, data_at);
  }

  void data(const DnsRecordView& record, std::size_t at) {
    const OctetView data = record.data;
    switch (record.type) {
      case dns_type::a: return line_(" ", data.ipv4(0));
      case dns_type::aaaa: return line_(" ", data.ipv6(0));
      case dns_type::ns:
      case dns_type::cname:
      case dns_type::ptr:
      case dns_type::dname: line_(" "); return name(at);
      case dns_type::mx:
        line_(" ");
        name(at + 2);
        return line_(" ", data.u16(0));
      case dns_type::srv:
        line_(" ");
        name(at + 6);
        return line_(":", data.u16(4), " ", data.u16(0), " ", data.u16(2));
      case dns_type::txt:
        for (OctetView rest = data; rest.size() > 0; rest = rest.part(1 + rest.u8(0))) {
          line_(" \"", PacketText{rest.part(1, rest.u8(0)).octets}, "\"");
        }
        return;
      default: return;
    }
  }

  void type(std::uint16_t number) {
    // tcpdump 4.99 has no names for the newer types.
    const bool is_newer = (number > 48 && number < 99) || number > 256;
    is_newer ? line_(" Type", number) : line_(" ", NameOr{dns_types, number, "Type"});
  }

  void record_class(const DnsRecordView& record) {
    static constexpr Names classes = "3=CHAOS|HS|255=ANY";
    const std::uint16_t number = record.record_class.bits(0, is_mdns_ ? 15 : 16);
    if (number != 1) line_(" ", NameOr{classes, number, "(Class ", ")"});
  }

  std::size_t end_of_name() {
    const auto read = read_dns_name(dns_.octets, at_);
    line_.require(read.has_value());
    return read ? read->end : dns_.size();
  }

  void name(std::size_t at) {
    const auto read = read_dns_name(dns_.octets, at);
    if (!line_.require(read.has_value()) || !read) return;
    if (read->size == 0) line_(".");
    for (std::size_t i = 0; i < read->size; i += 1 + read->labels[i]) {
      line_(PacketText{Bytes(read->labels).subspan(i + 1, read->labels[i])}, ".");
    }
  }

  Line& line_;
  DnsView dns_;
  bool is_mdns_;
  std::size_t at_ = dns_header_size;
};

void summarise_dns_message(Line& line, const Message& message, bool is_mdns) {
  if (message.length < dns_header_size) {
    return line("domain [length ", message.length, " < 12] (invalid)");
  }
  DnsSummary(line, message, is_mdns).write();
  line(" (", message.length, ")");
}

}  // namespace

void summarise_dns(Line& line, const Message& message) {
  line.protocol = "domain";
  if (!message.is_stream) return summarise_dns_message(line, message, false);
  if (message.length < 2) return line(" [DNS over TCP: length 1 < 2] (invalid)");
  if (message.u16(0) != message.length - 2) {
    return line(" [prefix length(", message.u16(0), ") != length(", message.length - 2,
                ")] (invalid)");
  }
  line(" ");
  summarise_dns_message(line, message.behind(2), false);
}

void summarise_mdns(Line& line, const Message& message) {
  line.protocol = "domain";
  summarise_dns_message(line, message, true);
}

}  // namespace bloat::trace
