#pragma once

#include <functional>

#include "bloat/trace/capture/pcap_dialect.hpp"
#include "bloat/trace/record.hpp"
#include "bloat/trace/wire/carried.hpp"
#include "bloat/trace/wire/datagram_reader.hpp"

namespace bloat::trace {

/// Replaces the BLOAT frames in a capture with the packets inside. Those keep the link type and the
/// MAC addresses of the frame that completed them.
class WireDecoder final : public RecordSink {
 public:
  struct Options {
    bool verify = true;
    /// Pass on the frames that are not BLOAT, and the bad ones, with the reason in Packet::dropped.
    bool keep_others = false;
    /// Is told of each bad frame.
    std::function<void(std::uint64_t number, std::string_view reason)> report = {};
  };
  struct Counts {
    std::uint64_t ours = 0;        ///< Frames, good or bad.
    std::uint64_t others = 0;      ///< Frames.
    std::uint64_t bad = 0;         ///< Datagrams.
    std::uint64_t incomplete = 0;  ///< Packets whose fragments did not all come.
    std::uint64_t rebuilt = 0;     ///< Frames that the capture lacks and its parity gave.
  };

  WireDecoder(Options options, Sink& next);

  Result<void> finish() override { return next_.finish(); }
  [[nodiscard]] Counts counts() const;

 private:
  struct Frame {
    const Packet& packet;
    LinkType link_type;
    const LinkFrame& link;
    const Carried& carried;
  };

  Result<void> put_capture(const Capture& capture) override {
    return next_.put(without_pcap_dialect(capture));
  }
  Result<void> put_interface(const Interface& interface) override;
  Result<void> put_block(const Block& block) override { return next_.put(block); }
  Result<void> put_packet(const Packet& packet, const Interface& interface) override;

  using Reading = DatagramReader::Reading;
  Reading read(Bytes datagram, const Frame& frame);
  /// Reads a frame's first datagram, and finds the size of that and of any further ones.
  Reading read_first(const Frame& frame, std::size_t& size);
  Result<void> decode_frame(const Frame& frame);
  Result<void> put_reading(const Reading& reading, const Frame& frame);
  Result<void> put_inner(const DatagramReader::Inner& decoded, const Frame& frame);
  Result<void> put_bad(const Packet& packet, std::string reason);
  Result<void> put_other(const Packet& packet);

  Options options_;
  Sink& next_;
  DatagramReader reader_;
  Counts counts_;
  Buffer frame_;
};

}  // namespace bloat::trace
