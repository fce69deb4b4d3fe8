#include "bloat/codec/compact/receiver.hpp"

#include <fmt/core.h>

#include "bloat/codec/compact/head.hpp"

namespace bloat::compact {

Decoded Receiver::receive(Bytes frame, Framing framing, SenderId sender,
                          std::chrono::nanoseconds now) {
  Part part;
  if (const Outcome read = reader_.read(frame, framing, head_, part); read != Outcome::ok) {
    if (options_.explain) explanation_ = reader_.error();
    return {read};
  }
  if (!part.more && part.offset == 0) return restore(part.payload);

  const auto progress = reassembler_.add(sender, now, head_, part);
  Decoded decoded =
      progress.outcome == Outcome::ok ? restore(part.payload) : Decoded{progress.outcome};
  decoded.datagrams = progress.fragments;
  return decoded;
}

Decoded Receiver::restore(Bytes payload) {
  const Bytes packet = assemble(head_, payload, packet_);
  if (packet.size() > max_packet_size) return {Outcome::too_large};
  if (options_.verify && crc_of(packet) != head_.crc) {
    if (options_.explain) {
      explanation_ = {fmt::format("crc is {}, expected {}", head_.crc, crc_of(packet))};
    }
    return {Outcome::bad_checksum};
  }
  return {Outcome::ok, packet, layer_of(head_)};
}

}  // namespace bloat::compact
