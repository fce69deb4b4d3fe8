#include "bloat/codec/decoder.hpp"

#include "bloat/codec/compact/receiver.hpp"
#include "bloat/codec/reassembler.hpp"
#include "bloat/codec/wrapper.hpp"
#include "bloat/codec/xml_receiver.hpp"

namespace bloat {
namespace {

/// The explanation of a refusal for which no reader has given a more exact one.
std::string_view meaning_of(Outcome outcome) {
  switch (outcome) {
    case Outcome::too_large: return "the packet would be larger than its protocol allows";
    case Outcome::not_bloat: return "it begins neither with <?xml nor like a compact frame";
    case Outcome::truncated: return "it ends before its root does";
    case Outcome::malformed: return "its payload is not what its protocol calls for";
    case Outcome::duplicate_fragment: return "this fragment has come before";
    case Outcome::bad_fragment: return "it overlaps or contradicts other fragments of its packet";
    case Outcome::over_budget: return "too much text that is not canonical has come too fast";
    default: return to_string(outcome);
  }
}

}  // namespace

std::optional<Framing> detect_framing(Bytes datagram) {
  if (as_text(datagram).starts_with("<?xml")) return Framing::xml;
  return compact::detect_framing(datagram);
}

struct Decoder::State {
  explicit State(const DecodeOptions& given)
      : options(given), xml(options, explanation), reassembler(options) {}

  Decoded decode_xml(Bytes text, SenderId sender, std::chrono::nanoseconds now) {
    if (const Outcome read = xml.read_ip(text, now, datagram); read != Outcome::ok) return {read};

    codec::Reassembler::Progress progress{Outcome::ok};
    if (datagram.ip.is_fragment()) {
      progress = reassembler.add(sender, now, datagram.ip, datagram.payload);
    }
    if (progress.outcome == Outcome::ok) progress.outcome = xml.read_transport(now, datagram);

    Decoded decoded = progress.outcome == Outcome::ok ? codec::restore(datagram, packet)
                                                      : Decoded{progress.outcome};
    decoded.datagrams = progress.fragments;
    return decoded;
  }

  Decoded decode(Bytes octets, SenderId sender, std::chrono::nanoseconds now) {
    const std::optional<Framing> framing = detect_framing(octets);
    if (!framing) return {Outcome::not_bloat};
    if (framing == Framing::xml) return decode_xml(octets, sender, now);
    if (!compact) compact.emplace(options, reassembler, explanation);
    Decoded decoded = compact->receive(octets, *framing, sender, now);
    decoded.framing = *framing;
    return decoded;
  }

  DecodeOptions options;
  Error explanation;
  codec::XmlReceiver xml;
  codec::Reassembler reassembler;
  std::optional<compact::Receiver> compact;  // Made at need, since it starts up OpenSSL.
  vocabulary::Datagram datagram;
  Buffer packet;
};

Decoder::Decoder(const DecodeOptions& options) : state_(std::make_unique<State>(options)) {}
Decoder::Decoder(Decoder&& other) noexcept = default;
Decoder& Decoder::operator=(Decoder&& other) noexcept = default;
Decoder::~Decoder() = default;

Decoded Decoder::decode(Bytes datagram, SenderId sender, std::chrono::nanoseconds now) {
  State& state = *state_;
  if (state.options.explain) state.explanation = {};
  const Decoded decoded = state.decode(datagram, sender, now);
  const bool is_refused = decoded.outcome != Outcome::ok && decoded.outcome != Outcome::pending;
  if (state.options.explain && is_refused && state.explanation.cause.empty()) {
    state.explanation.cause = meaning_of(decoded.outcome);
  }
  return decoded;
}

const Error& Decoder::explanation() const { return state_->explanation; }
void Decoder::expire(std::chrono::nanoseconds now) { state_->reassembler.expire(now); }
std::size_t Decoder::partial_packets() const { return state_->reassembler.size(); }
std::uint64_t Decoder::abandoned_packets() const { return state_->reassembler.abandoned(); }

}  // namespace bloat
