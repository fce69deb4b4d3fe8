#include "bloat/trace/wire/wire_decoder.hpp"

#include <fmt/core.h>

#include "bloat/base/text.hpp"

namespace bloat::trace {
namespace {

/// A capture may have been edited or merged, so it gets more patience than a live link.
DecodeOptions patient_options(bool verify) {
  return {.verify = verify,
          .explain = true,
          .max_partial = 384,
          .max_partial_per_sender = 384,
          .fragment_timeout = std::chrono::minutes(1)};
}

bool is_accepted(Outcome outcome) { return outcome == Outcome::ok || outcome == Outcome::pending; }

}  // namespace

WireDecoder::WireDecoder(Options options, Sink& next)
    : options_(std::move(options)), next_(next), decoder_(patient_options(options_.verify)) {}

WireDecoder::Counts WireDecoder::counts() const {
  Counts counts = counts_;
  counts.incomplete = decoder_.abandoned_packets() + decoder_.partial_packets();
  return counts;
}

Result<void> WireDecoder::put_interface(const Interface& interface) {
  // A packet may be larger than any of its fragments, and readers cut it to the snap length.
  Interface inner = interface;
  if (inner.snap_length != 0) inner.snap_length = std::max(inner.snap_length, default_snap_length);
  return next_.put(inner);
}

Result<void> WireDecoder::put_packet(const Packet& packet, const Interface& interface) {
  const auto link = parse_link(interface.link_type, packet.frame);
  const auto carried = link ? find_carried(*link) : std::nullopt;
  if (!carried) return put_other(packet);
  if (packet.dropped.empty() && packet.missing() == 0) {
    return decode_frame({packet, interface.link_type, *link, *carried});
  }
  if (!carried->is_certain) return put_other(packet);
  ++counts_.ours;
  return put_bad(packet, packet.dropped.empty()
                             ? "truncated: cut by the snap length (capture with -s 0)"
                             : packet.dropped);
}

Decoded WireDecoder::decode(Bytes datagram, const Frame& frame) {
  const Timestamp& time = frame.packet.time;
  const std::chrono::seconds seconds(time.seconds & UINT32_MAX);  // So that nanoseconds hold it.
  return decoder_.decode(datagram, frame.carried.sender,
                         seconds + std::chrono::nanoseconds(time.nanoseconds));
}

Result<void> WireDecoder::decode_frame(const Frame& frame) {
  Bytes rest = frame.carried.octets;
  std::size_t size = frame.carried.is_udp ? guess_segment_size(rest) : rest.size();
  Decoded decoded = decode(rest.first(size), frame);
  if (decoded.outcome == Outcome::truncated && size != rest.size()) {
    size = rest.size();  // A compact frame's payload looked like the start of another.
    decoded = decode(rest.first(size), frame);
  }
  if (!is_accepted(decoded.outcome) && !frame.carried.is_certain) return put_other(frame.packet);
  ++counts_.ours;
  for (;;) {
    if (auto done = put_decoded(decoded, frame); !done || rest.size() <= size) return done;
    rest = rest.subspan(size);
    decoded = decode(rest.first(std::min(size, rest.size())), frame);
  }
}

Result<void> WireDecoder::put_decoded(const Decoded& decoded, const Frame& frame) {
  // `tcpdump -i any` sees a frame once on each device that it passes.
  if (decoded.outcome == Outcome::pending || decoded.outcome == Outcome::duplicate_fragment) {
    return {};
  }
  if (decoded.outcome != Outcome::ok) {
    const std::string cause = printable(decoder_.explanation().cause, 160);
    return put_bad(frame.packet, fmt::format("{}{}{}", to_string(decoded.outcome),
                                             cause.empty() ? "" : ": ", cause));
  }
  Packet inner = frame.packet;
  if (decoded.layer == Layer::ethernet && frame.link_type == LinkType::ethernet) {
    inner.frame = decoded.packet;
  } else {
    const auto carried = decoded.layer == Layer::ip
                             ? LinkFrame{{}, ether_type_of_ip(decoded.packet), decoded.packet}
                             : parse_link(LinkType::ethernet, decoded.packet);
    if (!carried ||
        !make_frame(frame.link_type, frame.link, carried->type, carried->payload, frame_)) {
      return put_other(frame.packet);
    }
    inner.frame = frame_;
  }
  inner.length = inner.frame.size();
  return next_.put(std::move(inner));
}

Result<void> WireDecoder::put_bad(const Packet& packet, std::string reason) {
  ++counts_.bad;
  if (options_.report) options_.report(packets(), reason);
  if (!options_.keep_others) return {};
  Packet marked = packet;
  marked.dropped = std::move(reason);
  return next_.put(std::move(marked));
}

Result<void> WireDecoder::put_other(const Packet& packet) {
  ++counts_.others;
  return options_.keep_others ? next_.put(packet) : Result<void>();
}

}  // namespace bloat::trace
