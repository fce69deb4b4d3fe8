#include "bloat/trace/comments.hpp"

#include <algorithm>

#include "bloat/base/text.hpp"

namespace bloat::trace {
namespace {

/// An escape takes at most four octets for one, and the copy must stay within max_note_size.
constexpr std::size_t max_escaped_size = 16'000;

std::string escaped_comment(std::string_view text) {
  if (is_plain_text(text)) return std::string(text);
  std::string copy;
  for (std::string_view rest = text.substr(0, max_escaped_size);;) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    copy += printable(line, line.size());
    if (line.size() == rest.size()) break;
    copy += '\n';
    rest.remove_prefix(line.size() + 1);
  }
  return text.size() > max_escaped_size ? copy + "..." : copy;
}

std::vector<std::string> escaped_comments(const Notes& notes) {
  std::vector<std::string> copies;
  for (const RawOption& option : notes.options) {
    if (option.code == OptionCode::comment)
      copies.push_back(escaped_comment(as_text(option.value)));
  }
  return copies;
}

}  // namespace

std::vector<std::string> shown_comments(const Notes& notes) {
  std::vector<std::string> shown = escaped_comments(notes);
  shown.insert(shown.begin(), notes.comments.begin(), notes.comments.end());
  return shown;
}

void remove_escaped_comments(Notes& notes) {
  const std::vector<std::string> copies = escaped_comments(notes);
  if (copies.size() <= notes.comments.size() &&
      std::equal(copies.rbegin(), copies.rend(), notes.comments.rbegin())) {
    notes.comments.resize(notes.comments.size() - copies.size());
  }
}

}  // namespace bloat::trace
