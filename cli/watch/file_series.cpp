#include "cli/watch/file_series.hpp"

#include <fmt/core.h>

#include <charconv>
#include <filesystem>

#include "cli/trace_output.hpp"

namespace bloat::cli {
namespace {

/// The path of the file that is opened after `index` others.
std::string path_in_series(const FileSeries& series, std::uint64_t index) {
  if (series.count == 1 || (series.count == 0 && index == 0)) return series.path;
  const bool is_ring = series.count != 0;
  const std::size_t digits = is_ring ? std::to_string(series.count - 1).size() : 1;
  return output_name(series.path)
      .numbered(fmt::format("{:0{}}", is_ring ? index % series.count : index, digits));
}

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

  void open_next() {
    output_ = std::make_unique<TraceOutput>(path_in_series(series_, opened_), series_.format,
                                            series_.live);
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

void refuse_to_replace(const std::string& input, const FileSeries& series) {
  namespace fs = std::filesystem;
  refuse_to_replace(input, path_in_series(series, 0));
  if (series.size == 0) return;
  // The series may grow to any length, so each file in its folder that it could reach is checked.
  const std::string marked = fs::path(output_name(series.path).numbered("\n")).filename();
  const std::size_t number_at = marked.rfind('\n');
  std::error_code unreadable;
  for (const auto& entry :
       fs::directory_iterator(fs::absolute(series.path).parent_path(), unreadable)) {
    const std::string name = entry.path().filename();
    if (!name.starts_with(marked.substr(0, number_at))) continue;
    std::uint64_t index = 0;
    std::from_chars(name.data() + number_at, name.data() + name.size(), index);
    if (index != 0) refuse_to_replace(input, path_in_series(series, index));
  }
}

std::unique_ptr<Destination> make_file_series(const FileSeries& series) {
  return std::make_unique<SeriesWriter>(series);
}

}  // namespace bloat::cli
