#include "bloat/trace/wire/wire_encoder.hpp"

#include <fmt/core.h>

#include "bloat/trace/capture/pcap.hpp"
#include "bloat/trace/frame/link.hpp"

namespace bloat::trace {
namespace {

/// Locally administered MAC addresses, for packets that were captured without any.
constexpr MacAddress stand_in_sender{{0x02, 0x00, 0x00, 0x00, 0xbe, 0xef}};

LinkFrame ethernet_stations(const LinkFrame& link, LinkType link_type) {
  if (link_type == LinkType::ethernet) return link;
  return {.source = link.source == MacAddress{} ? stand_in_sender : link.source,
          .destination = MacAddress::broadcast()};
}

}  // namespace

Result<void> WireEncoder::put_interface(const Interface& interface) {
  Interface link = interface;
  link.link_type = LinkType::ethernet;
  link.link_flags = 0;
  if (link.snap_length < options_.max_datagram + ethernet_header_size) {
    link.snap_length = default_snap_length;
  }
  return next_.put(link);
}

Result<void> WireEncoder::put_packet(const Packet& packet, const Interface& interface) {
  const auto link = parse_link(interface.link_type, packet.frame);
  if (!link || !link->is_ip()) {
    ++losses_.not_ip;
    return {};
  }
  const auto ip = view_ip(*link);
  datagrams_.clear();
  const Outcome outcome =
      encoder_.encode(ip ? ip->packet() : link->payload, options_, counter_, datagrams_);
  if (outcome == Outcome::too_large) {
    ++losses_.too_large;
    return {};
  }
  if (outcome != Outcome::ok) return Error{fmt::format("cannot be sent: {}", to_string(outcome))};

  Timestamp time = packet.time;
  if (container_ == Container::pcap && time.seconds > last_pcap_second) {
    time.seconds = last_pcap_second;
    ++losses_.times;
  }
  const bool is_xml = options_.framing == Framing::xml || options_.strict;
  const LinkFrame stations = ethernet_stations(*link, interface.link_type);
  for (std::size_t i = 0; i < datagrams_.size(); ++i) {
    make_frame(LinkType::ethernet, stations, is_xml ? EtherType::bloat : EtherType::bloat_compact,
               datagrams_[i], frame_);
    const auto length = static_cast<std::uint32_t>(frame_.size());
    auto done = next_.put(Packet{packet.interface, time, frame_, length, packet.direction});
    if (!done) return done;
  }
  return {};
}

}  // namespace bloat::trace
