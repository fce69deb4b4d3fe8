#pragma once

#include "bloat/codec/encoder.hpp"
#include "bloat/trace/record.hpp"

namespace bloat::trace {

/// Turns IP packets into the Ethernet frames that bloatd would send for them. Frames keep their
/// times, and their MAC addresses if they have any.
class Wrapper final : public RecordSink {
 public:
  /// What gave no frames.
  struct LeftOut {
    std::uint64_t not_ip = 0;
    std::uint64_t too_large = 0;
  };

  Wrapper(const EncodeOptions& options, Sink& next) : options_(options), next_(next) {}

  Result<void> finish() override { return next_.finish(); }
  [[nodiscard]] const LeftOut& left_out() const { return left_out_; }

 private:
  Result<void> put_capture(const Capture& capture) override { return next_.put(capture); }
  Result<void> put_interface(const Interface& interface) override;
  Result<void> put_packet(const Packet& packet, const Interface& interface) override;

  EncodeOptions options_;
  Sink& next_;
  Encoder encoder_;
  FragmentCounter counter_;
  DatagramBatch datagrams_;
  Buffer frame_;
  LeftOut left_out_;
};

}  // namespace bloat::trace
