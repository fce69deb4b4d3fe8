// The lines of PPTP's control messages (RFC 2637).
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {
namespace {

/// Appends a message's fields in their order, each as NAME(value).
class PptpFields {
 public:
  PptpFields(Line& line, OctetView body) : line_(line), rest_(body) {}

  void numbers(std::size_t size, std::initializer_list<std::string_view> names) {
    for (const std::string_view name : names) line_(" ", name, "(", take(size), ")");
  }
  void mask(std::string_view name) { line_(" ", name, "(0x", HexNumber{take(4), 8}, ")"); }
  void choice(std::string_view name, const Names& names, std::string_view unknown) {
    const Field32 number = take(4);
    line_.require(number.is_present);
    line_(" ", name, "(", names[number].empty() ? unknown : names[number], ")");
  }
  void texts(std::size_t size, std::initializer_list<std::string_view> names) {
    for (const std::string_view name : names) {
      line_.require(size <= rest_.size());
      const std::string_view text = as_text(rest_.part(0, size).octets);
      line_(" ", name, "(", PacketText{as_octets(text.substr(0, text.find('\0')))}, ")");
      skip(size);
    }
  }
  void version() {
    line_(" PROTO_VER(", rest_.u8(0), ".", rest_.u8(1), ")");
    skip(2);
  }
  void result() { numbers(1, {"RESULT_CODE", "ERR_CODE"}); }
  void skip(std::size_t size) { rest_ = rest_.part(size); }

 private:
  Field32 take(std::size_t size) {
    const Field32 number = rest_.unsigned_of(0, size);
    skip(size);
    return number;
  }

  Line& line_;
  OctetView rest_;
};

enum class PptpType : std::uint16_t {
  start_request = 1,
  start_reply,
  stop_request,
  stop_reply,
  echo_request,
  echo_reply,
  call_request,
  call_reply,
  clear_request = 12,
  disconnected,
  set_link_info = 15,
};

void summarise_pptp_fields(PptpFields fields, PptpType type) {
  static constexpr Names framing_sets = "1=A|S|AS", bearer_sets = "1=A|D|DA";
  static constexpr Names framings = "1=A|S|E", bearers = "1=A|D|Any";
  switch (type) {
    case PptpType::start_request:
    case PptpType::start_reply:
      fields.version();
      type == PptpType::start_reply ? fields.result() : fields.skip(2);
      fields.choice("FRAME_CAP", framing_sets, "");
      fields.choice("BEARER_CAP", bearer_sets, "");
      fields.numbers(2, {"MAX_CHAN", "FIRM_REV"});
      return fields.texts(64, {"HOSTNAME", "VENDOR"});
    case PptpType::stop_request: return fields.numbers(1, {"REASON"});
    case PptpType::stop_reply: return fields.result();
    case PptpType::echo_request: return fields.numbers(4, {"ID"});
    case PptpType::echo_reply: fields.numbers(4, {"ID"}); return fields.result();
    case PptpType::call_request:
      fields.numbers(2, {"CALL_ID", "CALL_SER_NUM"});
      fields.numbers(4, {"MIN_BPS", "MAX_BPS"});
      fields.choice("BEARER_TYPE", bearers, "?");
      fields.choice("FRAME_TYPE", framings, "?");
      fields.numbers(2, {"RECV_WIN", "PROC_DELAY", "PHONE_NO_LEN"});
      fields.skip(2);
      return fields.texts(64, {"PHONE_NO", "SUB_ADDR"});
    case PptpType::call_reply:
      fields.numbers(2, {"CALL_ID", "PEER_CALL_ID"});
      fields.result();
      fields.numbers(2, {"CAUSE_CODE"});
      fields.numbers(4, {"CONN_SPEED"});
      fields.numbers(2, {"RECV_WIN", "PROC_DELAY"});
      return fields.numbers(4, {"PHY_CHAN_ID"});
    case PptpType::clear_request: return fields.numbers(2, {"CALL_ID"});
    case PptpType::disconnected:
      fields.numbers(2, {"CALL_ID"});
      fields.result();
      fields.numbers(2, {"CAUSE_CODE"});
      fields.skip(2);
      return fields.texts(128, {"CALL_STATS"});
    case PptpType::set_link_info:
      fields.numbers(2, {"PEER_CALL_ID"});
      fields.skip(2);
      fields.mask("SEND_ACCM");
      return fields.mask("RECV_ACCM");
  }
}

void summarise_pptp(Line& line, const Message& message) {
  static constexpr Names types =
      "NOT_DEFINED|SCCRQ|SCCRP|StopCCRQ|StopCCRP|ECHORQ|ECHORP|OCRQ|OCRP|ICRQ|ICRP|ICCN|CCRQ|CDN|"
      "WEN|SLI";
  constexpr std::uint32_t magic_cookie = 0x1a2b3c4d;
  line.protocol = "pptp";
  line(": pptp");
  const Field16 type = message.u16(8);
  if (!line.require(type.is_present) || message.u32(4) != magic_cookie) return;
  if (types[type].empty()) return line(" UNKNOWN_CTRL_MSGTYPE(", type, ")");
  line(" CTRL_MSGTYPE=", types[type]);
  summarise_pptp_fields({line, message.part(12)}, PptpType{type.value});
}

}  // namespace

const Dissector pptp_dissector{.summarise = summarise_pptp};

}  // namespace bloat::trace
