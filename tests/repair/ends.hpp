// The two ends of a repaired link in the shape that tests want.
#pragma once

#include "daemon/repair/receiver.hpp"
#include "daemon/repair/sender.hpp"
#include "support/streams.hpp"

namespace bloat::test {

using Frames = std::vector<Buffer>;

inline constexpr repair::Time start{std::chrono::hours(1)};

inline Frames take_frames(DatagramBatch& batch) {
  Frames frames;
  for (std::size_t i = 0; i < batch.size(); ++i) frames.push_back(to_buffer(batch[i]));
  batch.clear();
  return frames;
}

/// What goes on the wire for `data`, if the receiver has reported 3% loss: a group at most 64 long
/// has at least two parity frames.
inline Frames with_parity(const Frames& data, std::uint32_t first_sequence = 1000) {
  repair::Sender sender(first_sequence);
  sender.take({.frames = 1000, .lost = 30, .bursts = 30}, start);
  DatagramBatch batch;
  for (const Buffer& frame : data) sender.add(frame, start, batch);
  sender.advance(start + std::chrono::milliseconds(4), batch);
  return take_frames(batch);
}

struct ReceivingEnd : repair::FrameSink {
  /// False if the datagram is refused.
  bool take(Bytes datagram, repair::Time now = start) {
    if (const auto parity = repair::read_parity(datagram))
      return receiver.take(*parity, now, *this);
    const auto tagged = repair::read_tagged(datagram);
    return tagged && receiver.take(*tagged, now, *this);
  }
  std::optional<repair::Report> advance(repair::Time now) { return receiver.advance(now, *this); }
  void take_frame(Bytes frame) override { delivered.push_back(to_buffer(frame)); }

  repair::Receiver receiver;
  Frames delivered;
};

/// Each is different from the others.
inline Frames any_frames(std::size_t count, Choices& choices) {
  Frames frames;
  for (std::size_t i = 0; i < count; ++i) {
    Buffer& frame = frames.emplace_back(choices.octets(choices.up_to(choices.pick({8, 300}))));
    frame.insert(frame.begin(), {choices.pick<std::uint8_t>({'<', 'W'}),
                                 static_cast<std::uint8_t>(i >> 8), static_cast<std::uint8_t>(i)});
  }
  return frames;
}

}  // namespace bloat::test
