#pragma once

#include "bloat/packet/merger.hpp"
#include "bloat/packet/splitter.hpp"
#include "support/packets.hpp"

namespace bloat::test {

using Packets = std::vector<Buffer>;

/// None if the splitter refuses.
inline Packets split(Buffer packet, const Offload& offload, bool has_ethernet = false) {
  Splitter splitter;
  Packets packets;
  if (!splitter.start(packet, offload, has_ethernet)) return packets;
  while (const std::optional<Bytes> next = splitter.next()) {
    packets.emplace_back(next->begin(), next->end());
  }
  return packets;
}

/// Merges packets, and splits again what comes out.
class MergeAndSplit : MergedSink {
 public:
  MergeAndSplit(const Packets& input, bool has_ethernet) : has_ethernet_(has_ethernet) {
    Merger merger(*this, has_ethernet);
    for (const Buffer& packet : input) merger.add(packet);
    merger.flush();
  }

  std::vector<std::size_t> counts;  ///< Of each write.
  Packets output;

 private:
  void deliver(Bytes packet, const Offload& offload, std::size_t count) override {
    counts.push_back(count);
    for (Buffer& one : split({packet.begin(), packet.end()}, offload, has_ethernet_)) {
      output.push_back(std::move(one));
    }
  }

  bool has_ethernet_;
};

/// Consecutive segments of one connection.
inline Packets flow(std::size_t count, std::size_t size, TcpSpec spec = {}) {
  Packets packets;
  for (std::size_t i = 0; i < count; ++i, ++spec.id, spec.sequence += size) {
    spec.payload.assign(size, i);
    packets.push_back(tcp_packet(spec));
  }
  return packets;
}

}  // namespace bloat::test
