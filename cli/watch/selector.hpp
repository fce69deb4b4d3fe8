#pragma once

#include "cli/watch/filter.hpp"
#include "cli/watch/payload_comments.hpp"

namespace bloat::cli {

/// Passes on the packets that match the filter, cut to the snap length and with their payloads'
/// values as comments.
class Selector final : public trace::RecordSink {
 public:
  struct Options {
    std::string filter;
    std::uint64_t count = UINT64_MAX;
    std::uint32_t snap_length = 0;  ///< 0 keeps all.
    std::optional<ValueFormat> payload;
    bool flushes_each_packet = false;
  };

  explicit Selector(const Options& options) : options_(options), filter_(options.filter) {}
  /// Call this before the first record.
  void set_destination(Destination& destination);

  Result<void> finish() override;
  [[nodiscard]] std::uint64_t selected() const { return selected_; }
  /// Whether the count is reached. put() then fails, which is what stops the reader.
  [[nodiscard]] bool has_enough() const { return selected_ == options_.count; }

 private:
  Result<void> put_capture(const trace::Capture& section) override { return next_->put(section); }
  Result<void> put_block(const trace::Block& block) override { return next_->put(block); }
  Result<void> put_interface(const trace::Interface& interface) override;
  Result<void> put_packet(const trace::Packet& packet, const trace::Interface& interface) override;

  Options options_;
  Filter filter_;
  Destination* next_ = nullptr;
  std::optional<PayloadComments> payloads_;
  std::uint64_t selected_ = 0;
};

}  // namespace bloat::cli
