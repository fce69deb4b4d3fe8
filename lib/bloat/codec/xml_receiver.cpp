#include "bloat/codec/xml_receiver.hpp"

#include "bloat/xml/canonical_reader.hpp"
#include "bloat/xml/lenient_reader.hpp"
#include "bloat/xml/markup.hpp"

namespace bloat::codec {

using namespace std::chrono_literals;
using vocabulary::Datagram;

namespace {

/// How much of the budget can be saved up. It bounds the time that one burst can take.
constexpr std::chrono::nanoseconds budget_burst = 50ms;

Outcome outcome_of(xml::Verdict verdict) {
  switch (verdict) {
    case xml::Verdict::ok: return Outcome::ok;
    case xml::Verdict::bad_length: return Outcome::bad_length;
    case xml::Verdict::bad_checksum: return Outcome::bad_checksum;
    default: return Outcome::malformed;
  }
}

Outcome outcome_of(const xml::Faults& faults) {
  if (faults.empty()) return Outcome::ok;
  switch (xml::most_severe(faults).kind) {
    case xml::Fault::Kind::length: return Outcome::bad_length;
    case xml::Fault::Kind::checksum: return Outcome::bad_checksum;
    default: return Outcome::malformed;
  }
}

}  // namespace

XmlReceiver::XmlReceiver(const DecodeOptions& options, Error& explanation)
    : options_(options), explanation_(explanation) {
  if (options.lenient_budget == 0) return;
  budget_.emplace(options.lenient_budget, 1s, options.lenient_budget / (1s / budget_burst) + 1);
}

bool XmlReceiver::charge(std::size_t octets, std::chrono::nanoseconds now) {
  return !budget_ || budget_->take(TokenBucket::Time(now), std::max(octets, least_charge));
}

Outcome XmlReceiver::read(std::string_view text, std::chrono::nanoseconds now, Datagram& out,
                          Buffer& space, auto read_canonical, auto read_leniently) {
  const xml::Verdict verdict = read_canonical(text, options_.verify, out, space);
  const bool is_canonical = verdict != xml::Verdict::not_canonical;
  if (verdict == xml::Verdict::ok || (is_canonical && !options_.explain))
    return outcome_of(verdict);
  if (!charge(text.size(), now)) return is_canonical ? outcome_of(verdict) : Outcome::over_budget;

  const xml::Faults faults = read_leniently(text, {.verify = options_.verify}, out, space);
  if (options_.explain && !faults.empty()) explanation_ = xml::most_severe_error(faults);
  return outcome_of(faults);
}

Outcome XmlReceiver::read_ip(Bytes datagram, std::chrono::nanoseconds now, Datagram& out) {
  const std::string_view text = xml::without_filler(as_text(datagram));
  if (!text.ends_with("</ip>")) {
    // The end tag may also hold blanks, or stand before comments.
    const std::size_t end_tag = text.rfind("</ip");
    if (text.find('>', end_tag) == std::string_view::npos) return Outcome::truncated;
  }
  return read(text, now, out, ip_payload_, xml::read_canonical_ip, xml::read_ip);
}

Outcome XmlReceiver::read_transport(std::chrono::nanoseconds now, Datagram& out) {
  out.transport = vocabulary::transport_in(out.ip, out.payload);
  if (out.transport == vocabulary::Transport::none) return Outcome::ok;
  return read(as_text(out.payload), now, out, transport_payload_, xml::read_canonical_transport,
              xml::read_transport);
}

}  // namespace bloat::codec
