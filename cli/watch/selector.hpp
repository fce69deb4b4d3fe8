#pragma once

#include "bloat/convert/convert.hpp"
#include "cli/watch/filter.hpp"

namespace bloat::cli {

/// Picks the packets that the user asked for, and prepares them to be shown.
class Selector final : public trace::RecordSink {
 public:
  struct Options {
    std::string filter;
    std::uint64_t count = UINT64_MAX;
    std::uint32_t snap_length = 0;  ///< 0 keeps all.
    /// Payloads that hold whole values in this format get them as a comment, in JSON.
    std::optional<ValueFormat> payload;
  };

  explicit Selector(const Options& options) : options_(options), filter_(options.filter) {}
  /// Before the first record.
  void lead_to(trace::Sink& next) { next_ = &next; }

  Result<void> finish() override { return next_->finish(); }
  [[nodiscard]] std::uint64_t selected() const { return selected_; }
  /// Once it has its count it fails, which stops the reader.
  [[nodiscard]] bool has_enough() const { return selected_ == options_.count; }

 private:
  Result<void> put_capture(const trace::Capture& section) override { return next_->put(section); }
  Result<void> put_block(const trace::Block& block) override { return next_->put(block); }
  Result<void> put_interface(const trace::Interface& interface) override;
  Result<void> put_packet(const trace::Packet& packet, const trace::Interface& interface) override;

  Options options_;
  Filter filter_;
  trace::Sink* next_ = nullptr;
  std::uint64_t selected_ = 0;
};

}  // namespace bloat::cli
