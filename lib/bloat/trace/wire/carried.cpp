#include "bloat/trace/wire/carried.hpp"

#include <boost/container_hash/hash.hpp>

#include "bloat/base/cursor.hpp"
#include "bloat/codec/dense/frame.hpp"
#include "bloat/codec/dense/probe.hpp"
#include "bloat/codec/repair/frames.hpp"
#include "bloat/trace/frame/link.hpp"

namespace bloat::trace {
namespace {

constexpr std::uint16_t usual_port = 3252;

SenderId sender_of(std::initializer_list<Bytes> addresses) {
  std::size_t hash = 0;
  for (const Bytes address : addresses) boost::hash_range(hash, address.begin(), address.end());
  return SenderId{hash};
}

/// Checks the tag of the frame's CRC too, since two octets alone would match some encrypted traffic
/// by chance.
bool begins_like_dense_frame(Bytes payload) {
  constexpr std::uint8_t crc_tag = 'Y';
  return dense::is_frame(payload) && payload.size() > 2 && payload[2] == crc_tag;
}

/// Many protocols begin with <?xml, so the document must also name itself as RFC 3252's.
bool has_signature(Bytes payload) {
  if (!as_text(payload).starts_with("<?xml")) return begins_like_datagram(payload);
  const std::string_view start = as_text(payload).substr(0, 512);
  const auto has = [&](std::string_view part) { return start.find(part) != start.npos; };
  return has("<!DOCTYPE ip PUBLIC") || (has("<ip>") && has("<header length="));
}

std::optional<Carried> find_in_udp(const IpView& ip) {
  const Bytes ports = ip.payload.first(4);
  const Bytes payload = ip.payload.subspan(udp_header_size);
  const bool on_usual_port =
      load<std::uint16_t>(ports, 0) == usual_port || load<std::uint16_t>(ports, 2) == usual_port;
  if (!begins_like_datagram(payload)) return std::nullopt;
  return Carried{payload, sender_of({ip.addresses(), ports}),
                 on_usual_port && has_signature(payload), true};
}

}  // namespace

bool begins_like_datagram(Bytes payload) {
  return begins_like_dense_frame(payload) || repair::is_parity(payload) ||
         repair::is_report(payload) || dense::is_probe(payload) || detect_framing(payload);
}

std::optional<Carried> find_carried(const LinkFrame& link) {
  if (link.type == EtherType::bloat || link.type == EtherType::bloat_compact) {
    // The compact framings share an experimental type with anybody's protocols.
    const bool is_certain = link.type == EtherType::bloat || has_signature(link.payload);
    return Carried{link.payload, sender_of({link.addresses}), is_certain};
  }
  const auto ip = view_ip(link);
  if (!ip || ip->is_fragment()) return std::nullopt;
  if (ip->udp()) return find_in_udp(*ip);
  if (ip->protocol != Protocol::ipip || !begins_like_datagram(ip->payload)) return std::nullopt;
  return Carried{ip->payload, sender_of({ip->addresses()}), has_signature(ip->payload)};
}

std::size_t guess_segment_size(Bytes octets, std::size_t above) {
  constexpr std::size_t max_segments = 128;  // UDP_MAX_SEGMENTS in Linux.
  constexpr std::size_t min_segment_size = 8;
  const auto repeats_every = [&](std::size_t size) {
    for (std::size_t at = size; at < octets.size(); at += size) {
      if (!begins_like_datagram(octets.subspan(at))) return false;
    }
    return true;
  };
  std::size_t size = std::max({above + 1, octets.size() / max_segments, min_segment_size});
  while (!repeats_every(size)) ++size;
  return std::min(size, octets.size());
}

}  // namespace bloat::trace
