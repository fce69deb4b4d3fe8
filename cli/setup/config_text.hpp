// Edits to a configuration file that leave every other octet as its owner saved it.
#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "bloat/base/bytes.hpp"

namespace bloat::cli {

/// New text is ASCII with "\n", and is written in the file's own encoding and line ends. Lines are
/// numbered from 1, as parse_ini() numbers them.
class ConfigText {
 public:
  /// `contents` is a file that parse_ini() accepts.
  explicit ConfigText(Buffer contents);

  /// Adds whole lines at the end, after a blank one.
  void append_paragraph(std::string_view text);
  /// Removes lines, and the blank line that set them apart if nothing else needs it.
  void remove_lines(const std::set<std::uint64_t>& numbers);

  [[nodiscard]] const Buffer& contents() const { return contents_; }

 private:
  struct Line {
    std::size_t begin = 0;  // These three count code units.
    std::size_t end = 0;
    std::size_t next = 0;  // After the line end.

    [[nodiscard]] bool is_blank() const { return begin == end; }
  };

  [[nodiscard]] char32_t unit_at(std::size_t index) const;
  [[nodiscard]] std::vector<Line> lines() const;
  [[nodiscard]] std::string line_end() const;
  void append_ascii(std::string_view text);

  Buffer contents_;
  std::size_t unit_size_ = 1;
  bool big_endian_ = false;
};

}  // namespace bloat::cli
