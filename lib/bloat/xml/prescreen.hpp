#pragma once

#include "bloat/base/text.hpp"
#include "bloat/xml/parser.hpp"

namespace bloat::xml {

/// Prepares a document for libxml2: settles its encoding, takes off the blanks before it and the
/// NULs behind it, and refuses what would cost libxml2 too much time.
class Prescreen {
 public:
  explicit Prescreen(Source source) : source_(source) {}

  /// The text for libxml2 so far. It lasts until the next call.
  Result<std::string_view> pass(Bytes piece, bool last);

  /// Whether the text is UTF-8, whatever it declares. Known once pass() has returned some.
  [[nodiscard]] bool is_utf8() const { return is_utf8_; }
  [[nodiscard]] std::uint64_t skipped_lines() const { return skipped_lines_; }

 private:
  Result<void> begin();
  Result<void> count_quotes(std::string_view text);
  Result<std::string_view> before_nuls(std::string_view text);

  Source source_;
  TextDecoder decoder_;
  std::string text_;
  bool has_begun_ = false;
  bool is_utf8_ = true;
  bool has_seen_nul_ = false;
  std::uint64_t skipped_lines_ = 0;
  std::size_t quotes_ = 0;  // Since the last '<'.
};

}  // namespace bloat::xml
