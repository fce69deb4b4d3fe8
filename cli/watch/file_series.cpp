#include <fmt/core.h>

#include "cli/trace_output.hpp"
#include "cli/watch/destination.hpp"

namespace bloat::cli {
namespace {

class SeriesWriter final : public Destination {
 public:
  explicit SeriesWriter(FileSeries series) : series_(std::move(series)) { open_next(); }

  void flush() override { output_->flush(); }

  void salvage() override {
    must(output_->finish());
    const std::string name = output_->file().commit_partial();
    if (series_.path != "-") warn(fmt::format("the packets before that are in {}", name));
  }

  Result<void> finish() override {
    auto done = output_->finish();
    if (done) output_->file().commit();
    return done;
  }

 private:
  Result<void> put_capture(const trace::Capture& section) override { return output_->put(section); }
  Result<void> put_block(const trace::Block& block) override { return output_->put(block); }
  Result<void> put_interface(const trace::Interface& interface) override {
    return output_->put(interface);
  }

  Result<void> put_packet(const trace::Packet& packet,
                          const trace::Interface& /*interface*/) override {
    if (series_.size != 0 && has_packets_ && output_->size() >= series_.size) {
      must(finish());
      open_next();
      must(output_->put(capture()));
      for (const trace::Interface& interface : interfaces()) must(output_->put(interface));
    }
    has_packets_ = true;
    return output_->put(packet);
  }

  [[nodiscard]] std::string suffix() const {
    if (series_.count == 0) return opened_ == 0 ? "" : std::to_string(opened_);
    if (series_.count == 1) return "";
    return fmt::format("{:0{}}", opened_ % series_.count, std::to_string(series_.count - 1).size());
  }

  void open_next() {
    output_ = std::make_unique<TraceOutput>(series_.path + suffix(), series_.format, series_.live);
    if (series_.live) output_->file().publish();
    ++opened_;
    has_packets_ = false;
  }

  FileSeries series_;
  std::unique_ptr<TraceOutput> output_;
  std::uint64_t opened_ = 0;
  bool has_packets_ = false;
};

}  // namespace

std::unique_ptr<Destination> make_file_series(const FileSeries& series) {
  return std::make_unique<SeriesWriter>(series);
}

}  // namespace bloat::cli
