#include "bloat/trace/wire/wire_decoder.hpp"

#include <fmt/core.h>

#include "bloat/base/text.hpp"

namespace bloat::trace {

WireDecoder::WireDecoder(Options options, Sink& next)
    : options_(std::move(options)), next_(next), reader_(options_.verify) {}

WireDecoder::Counts WireDecoder::counts() const {
  Counts counts = counts_;
  counts.incomplete = reader_.incomplete_packets();
  counts.rebuilt = reader_.rebuilt_frames();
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

WireDecoder::Reading WireDecoder::read(Bytes datagram, const Frame& frame) {
  const Timestamp& time = frame.packet.time;
  // The seconds are cut to 32 bits, so that the time fits in a count of nanoseconds.
  const std::chrono::seconds seconds(time.seconds & UINT32_MAX);
  return reader_.read(datagram, frame.carried.sender,
                      seconds + std::chrono::nanoseconds(time.nanoseconds));
}

WireDecoder::Reading WireDecoder::read_first(const Frame& frame, std::size_t& size) {
  const Bytes octets = frame.carried.octets;
  size = frame.carried.is_udp ? guess_segment_size(octets) : octets.size();
  Reading first = read(octets.first(size), frame);
  if (first.outcome != Outcome::truncated && first.outcome != Outcome::malformed) return first;
  // A binary payload may have looked like the start of the next datagram.
  constexpr int max_guesses = 8;
  std::size_t larger = size;
  for (int guess = 1; guess <= max_guesses && larger < octets.size(); ++guess) {
    larger = guess < max_guesses ? guess_segment_size(octets, larger) : octets.size();
    Reading other = read(octets.first(larger), frame);
    if (other.outcome != Outcome::ok) continue;
    size = larger;
    return other;
  }
  return first;
}

Result<void> WireDecoder::decode_frame(const Frame& frame) {
  std::size_t size = 0;
  Reading reading = read_first(frame, size);
  if (reading.outcome != Outcome::ok && !frame.carried.is_certain) return put_other(frame.packet);
  ++counts_.ours;
  for (Bytes rest = frame.carried.octets;;) {
    if (auto done = put_reading(reading, frame); !done || rest.size() <= size) return done;
    rest = rest.subspan(size);
    reading = read(rest.first(std::min(size, rest.size())), frame);
  }
}

Result<void> WireDecoder::put_reading(const Reading& reading, const Frame& frame) {
  for (const DatagramReader::Inner& inner : reading.packets) {
    if (auto done = put_inner(inner, frame); !done) return done;
  }
  if (reading.outcome == Outcome::ok) return {};
  const std::string cause = printable(reading.cause, 160);
  return put_bad(frame.packet, fmt::format("{}{}{}", to_string(reading.outcome),
                                           cause.empty() ? "" : ": ", cause));
}

Result<void> WireDecoder::put_inner(const DatagramReader::Inner& decoded, const Frame& frame) {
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
