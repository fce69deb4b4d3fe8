#include "cli/watch/line_printer.hpp"

#include "bloat/base/text.hpp"
#include "bloat/trace/comments.hpp"
#include "cli/files.hpp"

namespace bloat::cli {
namespace {

/// Colour is for terminals, unless NO_COLOR is set (no-color.org).
bool is_colour_wanted() {
  const auto variable = [](const char* name) {
    const char* const value = std::getenv(name);
    return std::string_view(value != nullptr ? value : "");
  };
  return variable("NO_COLOR").empty() && variable("TERM") != "dumb";
}

/// The headers of `tcpdump -i any` hold a direction of their own, which the summary shows.
bool has_own_direction(trace::LinkType link_type) {
  return link_type == trace::LinkType::linux_sll || link_type == trace::LinkType::linux_sll2;
}

class LinePrinter final : public Destination {
 public:
  LinePrinter(const std::string& path, const LineOptions& options)
      : file_(path), time_(options.time), style_(options.summary), dump_(options.dump) {
    style_.colour = file_.is_terminal() && is_colour_wanted();
    style_.one_line = false;
    style_.interface_names = &interface_names_;
  }

  [[nodiscard]] bool is_text() const override { return true; }
  void put_text(std::string_view lines) override { file_.write(lines); }
  void flush() override { file_.flush(); }
  void salvage() override { file_.commit_partial(); }
  Result<void> finish() override {
    file_.commit();
    return {};
  }

 private:
  Result<void> put_packet(const trace::Packet& packet, const trace::Interface& interface) override {
    line_.clear();
    time_.append(line_, packet.time);
    if (packet.direction != trace::Direction::unknown && !has_own_direction(interface.link_type)) {
      line_ += packet.direction == trace::Direction::in ? "In  " : "Out ";
    }
    append_summary(line_, packet, interface.link_type, style_);
    line_ += '\n';
    append_dump(line_, packet.frame, interface.link_type, dump_);
    for (const std::string& comment : shown_comments(packet.notes)) add_comment(comment);
    file_.write(line_);
    return {};
  }

  void add_comment(std::string_view text) {
    while (!text.empty()) {
      const std::string_view line = text.substr(0, text.find('\n'));
      line_ += "    " + printable(line, line.size()) + '\n';
      text.remove_prefix(std::min(line.size() + 1, text.size()));
    }
  }

  OutputFile file_;
  TimeColumn time_;
  trace::InterfaceNames interface_names_;
  trace::SummaryStyle style_;
  DumpOptions dump_;
  std::string line_;
};

}  // namespace

std::unique_ptr<Destination> make_line_printer(const std::string& path,
                                               const LineOptions& options) {
  return std::make_unique<LinePrinter>(path, options);
}

}  // namespace bloat::cli
