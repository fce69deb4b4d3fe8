// The lines of protocols that have no fields, and whose messages are lines of text.
#include "bloat/trace/protocols/text_protocols.hpp"
#include "bloat/base/text.hpp"
#include "bloat/packet/http.hpp"

namespace bloat::trace {
namespace {

/// Takes the next word off `text`.
std::string_view take_word(std::string_view& text) {
  const std::string_view word = text.substr(0, text.find_first_of(" \t"));
  text = trim(text.substr(word.size()));
  return word;
}

bool starts_like_message(std::string_view text, std::string_view keywords) {
  const std::string_view first = take_word(text);
  const std::string_view second = take_word(text);
  if (second.size() == 3 && second.find_first_not_of("0123456789") == std::string_view::npos) {
    return true;
  }
  while (!keywords.empty()) {
    if (equals_ignoring_case(take_word(keywords), first)) return true;
  }
  return false;
}

bool is_printable_line(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return (c >= ' ' && c <= '~') || c == '\t'; });
}

void summarise_ftp(Line& line, const Message& message) {
  line.protocol = "ftp";
  summarise_first_line(line, message, ": FTP");
}

void summarise_smtp(Line& line, const Message& message) {
  line.protocol = "smtp";
  summarise_first_line(line, message, ": SMTP");
}

void summarise_whois(Line& line, const Message& message) {
  line.protocol = "whois";
  summarise_first_line(line, message, ": WHOIS");
}

void summarise_rtsp(Line& line, const Message& message) {
  line.protocol = "rtsp";
  summarise_first_line(line, message, ": RTSP",
                       "DESCRIBE ANNOUNCE GET_PARAMETER OPTIONS PAUSE PLAY RECORD REDIRECT SETUP "
                       "SET_PARAMETER TEARDOWN");
}

void summarise_sip(Line& line, const Message& message) {
  line.protocol = "sip";
  summarise_first_line(line, message, "SIP",
                       "INVITE ACK BYE CANCEL OPTIONS REGISTER INFO MESSAGE NOTIFY PRACK PUBLISH "
                       "REFER SUBSCRIBE UPDATE");
}

void summarise_ssh(Line& line, const Message& message) {
  const std::string_view text = as_text(message.octets);
  if (!text.starts_with("SSH-")) return;
  const auto banner = TextLines{text}.next();
  if (banner && is_printable_line(*banner)) line(": SSH: ", PacketText{as_octets(*banner)});
}

void summarise_syslog(Line& line, const Message& message) {
  static constexpr Names facilities =
      "kernel|user|mail|daemon|auth|syslog|lpr|news|uucp|cron|authpriv|ftp|ntp|security|console|"
      "cron|local0|local1|local2|local3|local4|local5|local6|local7";
  static constexpr Names severities = "emergency|alert|critical|error|warning|notice|info|debug";
  const std::string_view start = as_text(message.part(0, 5).octets);
  const std::size_t end = start.find_first_not_of("0123456789", 1);
  if (!start.starts_with('<') || end == std::string_view::npos || start[end] != '>') {
    return line("SYSLOG (invalid), length: ", message.length);
  }
  std::uint32_t priority = 0;
  for (const char digit : start.substr(1, end - 1)) priority = 10 * priority + (digit - '0');
  line("SYSLOG ", NameOr{facilities, priority / 8, "unknown (", ")"}, ".", severities[priority % 8],
       ", length: ", message.length);
}

}  // namespace

void summarise_first_line(Line& line, const Message& message, std::string_view title,
                          std::string_view keywords) {
  line(title);
  const std::string_view text = as_text(message.octets);
  const auto whole = TextLines{text}.next();
  const std::string_view first = whole.value_or(text);
  if (!is_printable_line(first)) return;
  if (!keywords.empty() && !starts_like_message(first, keywords)) return;
  line.require(whole || message.size() == message.length);
  line(": ", PacketText{as_octets(first)});
  line.require(whole.has_value());
}

const Dissector ftp_dissector{.summarise = summarise_ftp};
const Dissector rtsp_dissector{.summarise = summarise_rtsp};
const Dissector sip_dissector{.summarise = summarise_sip};
const Dissector smtp_dissector{.summarise = summarise_smtp};
const Dissector ssh_dissector{.summarise = summarise_ssh};
const Dissector syslog_dissector{.summarise = summarise_syslog};
const Dissector whois_dissector{.summarise = summarise_whois};

}  // namespace bloat::trace
