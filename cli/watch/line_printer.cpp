#include <fmt/chrono.h>

#include "bloat/base/text.hpp"
#include "bloat/trace/append.hpp"
#include "bloat/trace/frame/summary.hpp"
#include "cli/files.hpp"
#include "cli/watch/destination.hpp"

namespace bloat::cli {
namespace {

/// See no-color.org.
bool is_colour_wanted() {
  const auto variable = [](const char* name) {
    const char* const value = std::getenv(name);
    return std::string_view(value != nullptr ? value : "");
  };
  return variable("NO_COLOR").empty() && variable("TERM") != "dumb";
}

trace::Direction direction_of(const trace::Packet& packet, trace::LinkType link_type) {
  if (packet.direction != trace::Direction::unknown) return packet.direction;
  return parse_link(link_type, packet.frame).value_or(trace::LinkFrame{}).direction;
}

class LinePrinter final : public Destination {
 public:
  LinePrinter(const std::string& path, bool verbose)
      : file_(path), style_{verbose, file_.is_terminal() && is_colour_wanted()} {}

  void flush() override { file_.flush(); }
  void salvage() override { file_.commit_partial(); }
  Result<void> finish() override {
    file_.commit();
    return {};
  }

 private:
  Result<void> put_packet(const trace::Packet& packet, const trace::Interface& interface) override {
    const trace::Timestamp time = packet.time.carried();
    if (time.seconds != second_ || clock_.empty()) {
      second_ = time.seconds;
      clock_ = fmt::format("{:%H:%M:%S}", fmt::localtime(time.calendar_time()));
    }
    line_ = clock_;
    trace::append(line_, ".{:06} ", time.nanoseconds / 1000);
    const trace::Direction direction = direction_of(packet, interface.link_type);
    if (direction != trace::Direction::unknown) {
      line_ += direction == trace::Direction::in ? "In  " : "Out ";
    }
    append_summary(line_, packet, interface.link_type, style_);
    for (const std::string& comment : packet.notes.comments) add_comment(comment);
    line_ += '\n';
    file_.write(line_);
    return {};
  }

  void add_comment(std::string_view text) {
    while (!text.empty()) {
      const std::string_view line = text.substr(0, text.find('\n'));
      line_ += "\n    " + printable(line, line.size());
      text.remove_prefix(std::min(line.size() + 1, text.size()));
    }
  }

  OutputFile file_;
  trace::SummaryStyle style_;
  std::uint64_t second_ = 0;
  std::string clock_;  // The time of day at second_.
  std::string line_;
};

}  // namespace

std::unique_ptr<Destination> make_line_printer(const std::string& path, bool verbose) {
  return std::make_unique<LinePrinter>(path, verbose);
}

}  // namespace bloat::cli
