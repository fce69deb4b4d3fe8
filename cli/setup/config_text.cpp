#include "cli/setup/config_text.hpp"

#include "bloat/base/text.hpp"

namespace bloat::cli {

// The file's encoding is the one in which an added letter reads back as that letter.
ConfigText::ConfigText(Buffer contents) : contents_(std::move(contents)) {
  const std::size_t size = contents_.size();
  const auto text = decode_text(contents_);
  for (const std::size_t unit_size : {1, 2, 4}) {
    for (const bool big_endian : {false, true}) {
      unit_size_ = unit_size;
      big_endian_ = big_endian;
      append_ascii("x");
      const auto longer = decode_text(contents_);
      contents_.resize(size);
      if (!text || (longer && *longer == *text + "x")) return;
    }
  }
}

char32_t ConfigText::unit_at(std::size_t index) const {
  char32_t unit = 0;
  for (std::size_t i = 0; i < unit_size_; ++i) {
    unit = unit << 8 | contents_[index * unit_size_ + (big_endian_ ? i : unit_size_ - 1 - i)];
  }
  return unit;
}

std::vector<ConfigText::Line> ConfigText::lines() const {
  const std::size_t units = contents_.size() / unit_size_;
  std::vector<Line> lines;
  for (std::size_t at = 0; at < units;) {
    Line line{.begin = at};
    while (at < units && unit_at(at) != '\r' && unit_at(at) != '\n') ++at;
    line.end = at;
    if (at < units && unit_at(at) == '\r') ++at;
    if (at < units && unit_at(at) == '\n') ++at;
    line.next = at;
    lines.push_back(line);
  }
  return lines;
}

std::string ConfigText::line_end() const {
  const std::vector<Line> all = lines();
  if (all.empty() || all[0].end == all[0].next || unit_at(all[0].end) == '\n') return "\n";
  return all[0].next - all[0].end == 2 ? "\r\n" : "\r";
}

void ConfigText::append_ascii(std::string_view text) {
  for (const char letter : text) {
    const std::size_t at = contents_.size();
    contents_.resize(at + unit_size_);
    contents_[big_endian_ ? at + unit_size_ - 1 : at] = letter;
  }
}

void ConfigText::append_paragraph(std::string_view text) {
  const std::string end = line_end();
  if (const std::vector<Line> all = lines(); !all.empty()) {
    if (all.back().end == all.back().next) append_ascii(end);
    if (!all.back().is_blank()) append_ascii(end);
  }
  for (const char letter : text) append_ascii(letter == '\n' ? end : std::string(1, letter));
}

void ConfigText::remove_lines(const std::set<std::uint64_t>& numbers) {
  if (numbers.empty()) return;
  const std::vector<Line> all = lines();
  const std::uint64_t before = *numbers.begin() - 1;
  const std::uint64_t after = *numbers.rbegin() + 1;
  const bool is_whole_paragraph = after - before - 1 == numbers.size() && before > 0 &&
                                  all[before - 1].is_blank() &&
                                  (after > all.size() || all[after - 1].is_blank());
  Buffer kept;
  for (std::uint64_t number = 1; number <= all.size(); ++number) {
    if (numbers.contains(number) || (is_whole_paragraph && number == before)) continue;
    const Line& line = all[number - 1];
    const Bytes octets =
        Bytes(contents_).subspan(line.begin * unit_size_, (line.next - line.begin) * unit_size_);
    kept.insert(kept.end(), octets.begin(), octets.end());
  }
  contents_ = std::move(kept);
}

}  // namespace bloat::cli
