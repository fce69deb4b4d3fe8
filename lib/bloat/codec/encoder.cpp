#include "bloat/codec/encoder.hpp"

#include "bloat/codec/compact/sender.hpp"
#include "bloat/codec/strict.hpp"
#include "bloat/codec/wrapper.hpp"
#include "bloat/codec/xml_sender.hpp"
#include "bloat/packet/ip.hpp"

namespace bloat {

struct Encoder::State {
  /// Whether the packet can go as itself, without a wrapper.
  bool describe(Bytes packet, const EncodeOptions& options) {
    if (packet.size() > max_ipv4_size) return false;
    const bool is_described = options.layer == Layer::ethernet
                                  ? vocabulary::describe_ethernet(packet, datagram)
                                  : vocabulary::describe_ipv4(packet, datagram);
    return is_described && !codec::is_wrapper(datagram.ip.protocol) &&
           (!options.strict || codec::make_strict(datagram));
  }

  Outcome encode_xml(Bytes packet, const EncodeOptions& options, FragmentCounter& counter,
                     DatagramBatch& out) {
    if (describe(packet, options) && xml.send(datagram, options, counter, out)) return Outcome::ok;
    codec::wrap(packet, options.layer, datagram, wrapped);
    if (options.strict) datagram.ip.tos.ecn = {};
    return xml.send(datagram, options, counter, out) ? Outcome::ok : Outcome::link_too_small;
  }

  vocabulary::Datagram datagram;
  Buffer wrapped;
  codec::XmlSender xml;
  std::optional<compact::Sender> compact;  // Made at need, since it starts up OpenSSL.
};

Encoder::Encoder() : state_(std::make_unique<State>()) {}
Encoder::Encoder(Encoder&& other) noexcept = default;
Encoder& Encoder::operator=(Encoder&& other) noexcept = default;
Encoder::~Encoder() = default;

Outcome Encoder::encode(Bytes packet, const EncodeOptions& options, FragmentCounter& counter,
                        DatagramBatch& out) {
  if (packet.size() > max_packet_size) return Outcome::too_large;
  if (options.framing == Framing::xml || options.strict) {
    return state_->encode_xml(packet, options, counter, out);
  }
  if (!state_->compact) state_->compact.emplace();
  return state_->compact->send(packet, options, counter, out);
}

}  // namespace bloat
