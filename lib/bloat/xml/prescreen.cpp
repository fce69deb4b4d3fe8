#include "bloat/xml/prescreen.hpp"

#include <fmt/core.h>

#include "bloat/xml/markup.hpp"

namespace bloat::xml {
namespace {

/// Room for any XML declaration that people write.
constexpr std::size_t declaration_room = 128;

/// Empty if there is none.
std::string_view declared_encoding(std::string_view text) {
  if (!text.starts_with("<?xml")) return {};
  const std::string_view declaration = text.substr(0, text.find("?>"));
  const std::size_t quote = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (quote == std::string_view::npos) return {};
  const std::string_view rest = declaration.substr(quote + 1);
  return rest.substr(0, rest.find(declaration[quote]));
}

std::size_t occurrences(std::string_view text, char wanted) {
  std::size_t count = 0;
  for (auto at = text.find(wanted); at != std::string_view::npos; at = text.find(wanted, at + 1)) {
    ++count;
  }
  return count;
}

}  // namespace

Result<std::string_view> Prescreen::pass(Bytes piece, bool last) {
  if (has_begun_) text_.clear();
  if (source_ == Source::wire) {
    text_ += as_text(piece);
  } else if (const Result<void> decoded = decoder_.feed(piece, last, text_); !decoded) {
    return decoded.error();
  }

  if (!has_begun_) {
    const std::size_t blanks = std::min(text_.find_first_not_of(" \t\r\n"), text_.size());
    skipped_lines_ += occurrences(std::string_view(text_).substr(0, blanks), '\n');
    text_.erase(0, blanks);
    if (text_.size() < declaration_room && !last) return std::string_view();
    if (const Result<void> begun = begin(); !begun) return begun.error();
  }
  if (const Result<void> counted = count_quotes(text_); !counted) return counted.error();
  return before_nuls(text_);
}

Result<void> Prescreen::begin() {
  has_begun_ = true;
  if (text_.empty()) return Error{"the document is empty"};
  const std::string_view encoding = declared_encoding(text_);
  if (source_ == Source::wire) {
    if (!text_.starts_with('<')) return Error{"not XML in UTF-8"};
    if (encoding.empty() || equals_ignoring_case(encoding, "UTF-8")) return {};
    return Error{fmt::format("the encoding must be UTF-8, not {}", printable(encoding))};
  }
  // An editor that changes between UTF-8 and UTF-16 leaves the declaration as it was.
  is_utf8_ = decoder_.is_wide() || equals_ignoring_case(encoding.substr(0, 3), "UTF");
  return {};
}

Result<void> Prescreen::count_quotes(std::string_view text) {
  while (true) {
    const std::size_t tag = text.find('<');
    const std::string_view run = text.substr(0, tag);
    const bool could_pass_limit = quotes_ + run.size() > max_quotes;
    if (could_pass_limit || tag == std::string_view::npos) {
      quotes_ += occurrences(run, '"') + occurrences(run, '\'');
    }
    if (quotes_ > max_quotes) {
      return Error{fmt::format("more than {} quotation marks in one tag or text", max_quotes)};
    }
    if (tag == std::string_view::npos) return {};
    quotes_ = 0;
    text.remove_prefix(tag + 1);
  }
}

Result<std::string_view> Prescreen::before_nuls(std::string_view text) {
  const std::size_t nul = has_seen_nul_ ? 0 : text.find('\0');
  if (nul == std::string_view::npos) return text;
  has_seen_nul_ = true;
  if (!without_filler(text.substr(nul)).empty()) return Error{"a NUL inside the document"};
  return text.substr(0, nul);
}

}  // namespace bloat::xml
