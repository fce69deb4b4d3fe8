// The dense writer and reader in the shape that tests want.
#pragma once

#include "bloat/codec/dense/reader.hpp"
#include "bloat/codec/dense/writer.hpp"
#include "packet/flows.hpp"

namespace bloat::test {

using Frames = std::vector<Buffer>;

/// Writes packets as one batch. Consecutive segments become runs, as they do in the daemon.
class BatchWriter : MergedSink {
 public:
  BatchWriter(const Packets& packets, const dense::WriteOptions& options, dense::Counter counter)
      : counter_(counter), writer_(options, counter_, batch_) {
    Merger merger(*this, has_ethernet_ = options.layer == Layer::ethernet);
    for (const Buffer& packet : packets) merger.add(packet);
    merger.flush();
    writer_.finish();
    for (std::size_t i = 0; i < batch_.size(); ++i) {
      frames.emplace_back(batch_[i].begin(), batch_[i].end());
    }
  }

  Frames frames;
  Packets written;  ///< In the order of the frames, which the merger may have changed among flows.

 private:
  void deliver(Bytes packet, const Offload& offload, std::size_t /*count*/) override {
    const bool is_run = writer_.add_run(packet, offload);
    for (const Buffer& one : split({packet.begin(), packet.end()}, offload, has_ethernet_)) {
      if (is_run || writer_.add(one) == Outcome::ok) written.push_back(one);
    }
  }

  DatagramBatch batch_;
  dense::Counter counter_;
  dense::Writer writer_;
  bool has_ethernet_ = false;
};

inline Frames frames_of(const Packets& packets, const dense::WriteOptions& options = {},
                        std::uint32_t number = 7) {
  return BatchWriter(packets, options, {number}).frames;
}

/// Splits what a reader gives into single packets.
struct Collector : dense::Sink {
  void take(const dense::Packets& taken) override {
    counts.push_back(taken.count);
    layer = taken.layer;
    const Buffer octets(taken.octets.begin(), taken.octets.end());
    for (Buffer& one : split(octets, taken.offload, layer == Layer::ethernet)) {
      packets.push_back(std::move(one));
    }
  }

  Packets packets;
  std::vector<std::size_t> counts;
  Layer layer = Layer::ip;
};

inline Packets packets_of(const Frames& frames, bool flush_each = false) {
  dense::Reader reader;
  Collector out;
  for (const Buffer& frame : frames) {
    if (reader.read(frame, {}, {}, out) == Outcome::ok && flush_each) reader.flush(out);
  }
  reader.flush(out);
  return out.packets;
}

inline dense::WriteOptions any_write_options(Choices& choices) {
  return {.max_frame = choices.one_in(16) ? 70'000 : choices.between(dense::min_frame_size, 1600),
          .layer = choices.pick({Layer::ip, Layer::ethernet}),
          .crc = choices.one_in(2),
          .equal_sizes = choices.one_in(2)};
}

/// Flows, acknowledgements, odd packets and noise.
inline Packets any_batch(Layer layer, Choices& choices) {
  const bool has_ethernet = layer == Layer::ethernet;
  Packets packets;
  for (std::size_t parts = choices.between(1, 5); parts > 0; --parts) {
    if (choices.one_in(8)) {
      packets.push_back(choices.octets(choices.up_to(choices.one_in(8) ? max_packet_size : 40)));
    } else if (choices.one_in(2)) {
      packets.push_back(has_ethernet ? any_frame(choices) : any_packet(choices));
    } else {
      const TcpSpec spec{.ipv6 = choices.one_in(2),
                         .id = static_cast<std::uint16_t>(0xfff8 + parts),
                         .source_port = static_cast<std::uint16_t>(parts),
                         .sequence = 0xffff'f000};
      const std::size_t tags = choices.up_to(1);
      for (const Buffer& packet : flow(choices.between(1, 12), choices.up_to(1500), spec)) {
        packets.push_back(has_ethernet ? ethernet_frame(packet, tags) : packet);
      }
    }
  }
  return packets;
}

}  // namespace bloat::test
