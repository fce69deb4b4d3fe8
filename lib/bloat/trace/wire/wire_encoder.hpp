#pragma once

#include "bloat/codec/encoder.hpp"
#include "bloat/trace/capture/pcap_dialect.hpp"
#include "bloat/trace/record.hpp"

namespace bloat::trace {

/// Turns IP packets into the Ethernet frames that bloatd would send for them. Frames keep their
/// times, and their MAC addresses if they have any.
class WireEncoder final : public RecordSink {
 public:
  struct Losses {
    std::uint64_t not_ip = 0;     ///< Frames that were left out.
    std::uint64_t too_large = 0;  ///< Likewise.
    std::uint64_t times = 0;      ///< Packets that got the container's last second for their own.
  };

  /// `container` is what `next` writes.
  WireEncoder(const EncodeOptions& options, Container container, Sink& next)
      : options_(options), container_(container), next_(next) {}

  Result<void> finish() override { return next_.finish(); }
  [[nodiscard]] const Losses& losses() const { return losses_; }

 private:
  Result<void> put_capture(const Capture& capture) override {
    return next_.put(without_pcap_dialect(capture));
  }
  Result<void> put_interface(const Interface& interface) override;
  Result<void> put_packet(const Packet& packet, const Interface& interface) override;

  EncodeOptions options_;
  Container container_;
  Sink& next_;
  Encoder encoder_;
  FragmentCounter counter_;
  DatagramBatch datagrams_;
  Buffer frame_;
  Losses losses_;
};

}  // namespace bloat::trace
