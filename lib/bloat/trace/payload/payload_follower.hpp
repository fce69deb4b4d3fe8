#pragma once

#include <list>
#include <map>

#include "bloat/packet/ip.hpp"
#include "bloat/trace/payload/stream_decoder.hpp"

namespace bloat::trace {

/// One direction of a TCP connection or a UDP exchange.
struct Flow {
  IpAddress source;
  IpAddress destination;
  Port source_port{};
  Port destination_port{};

  [[nodiscard]] Flow reversed() const {
    return {destination, source, destination_port, source_port};
  }
  auto operator<=>(const Flow&) const = default;
};

/// "192.0.2.1.40000 > 192.0.2.2.80", as in a summary line.
std::string to_string(const Flow& flow);

/// Finds the values in the payloads of a capture. It follows TCP streams, and reads each UDP
/// datagram by itself. Each problem that it reports begins with its flow.
class PayloadFollower {
 public:
  /// Past either limit, the stream that has been idle for longest is forgotten.
  static constexpr std::size_t max_streams = 16'384;
  static constexpr std::size_t max_memory = std::size_t{32} << 20;

  explicit PayloadFollower(ValueFormat format) : format_(format) {}

  /// The values that this packet completes. `second` is when it was captured.
  Findings put(const IpView& ip, std::uint64_t second);
  /// Ends the capture: what still waits behind holes in each stream.
  std::vector<std::pair<Flow, Findings>> finish();

  /// About how many octets of memory the streams hold.
  [[nodiscard]] std::size_t memory() const { return memory_; }

 private:
  struct Stream {
    Flow flow;
    StreamDecoder decoder;
    TcpReassembler reassembler = {};
    std::size_t memory = 0;
  };
  using Streams = std::list<Stream>;

  Findings put_segment(const IpView& ip, TcpView tcp, std::uint64_t second);
  [[nodiscard]] Findings put_datagram(const IpView& ip, UdpView udp) const;
  void forget_idle_streams(Findings& findings);

  ValueFormat format_;
  Streams streams_;  // The most recently used is last.
  std::map<Flow, Streams::iterator> by_flow_;
  std::size_t memory_ = 0;
};

}  // namespace bloat::trace
