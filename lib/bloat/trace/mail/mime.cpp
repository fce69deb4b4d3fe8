#include "bloat/trace/mail/mime.hpp"

#include "bloat/base/text.hpp"
#include "bloat/trace/append.hpp"
#include "bloat/trace/tree/base64_text.hpp"

namespace bloat::trace {
namespace {

constexpr std::size_t none = std::string_view::npos;
/// A frame of the largest size needs about a hundred.
constexpr std::size_t max_parts = 1024;

/// Takes a line off `text`, and returns it without its end.
std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

bool starts_ignoring_case(std::string_view text, std::string_view start) {
  return equals_ignoring_case(text.substr(0, start.size()), start);
}

std::optional<Buffer> parse_quoted_printable(std::string_view text) {
  Buffer octets;
  for (std::size_t at = 0; (at = text.find('=')) != none;) {
    append_octets(octets, as_octets(text.substr(0, at)));
    text.remove_prefix(at + 1);
    if (text.empty() || text[0] == '\n') {
      take_line(text);
      continue;
    }
    const auto octet = from_hex(text.substr(0, 2));
    if (!octet) return std::nullopt;
    append_octets(octets, *octet);
    text.remove_prefix(2);
  }
  append_octets(octets, as_octets(text));
  return octets;
}

}  // namespace

bool is_separator(std::string_view line) {
  if (!line.starts_with("From ")) return false;
  const auto is_digit = [line](std::size_t at) { return line[at] >= '0' && line[at] <= '9'; };
  for (std::size_t at = line.find(':'); at != none && at + 2 < line.size();
       at = line.find(':', at + 1)) {
    if (line[at - 3] == ' ' && is_digit(at - 2) && is_digit(at - 1) && is_digit(at + 1) &&
        is_digit(at + 2)) {
      return true;
    }
  }
  return false;
}

MimeEntity::MimeEntity(std::string_view text) : body_(text) {
  while (!take_line(body_).empty()) {
  }
  headers_ = text.substr(0, text.size() - body_.size());
}

std::optional<std::string_view> MimeEntity::header(std::string_view name) const {
  for (std::string_view rest = headers_; !rest.empty();) {
    const std::string_view line = take_line(rest);
    if (!starts_ignoring_case(line, name) || !line.substr(name.size()).starts_with(':')) continue;
    while (rest.starts_with(' ') || rest.starts_with('\t')) take_line(rest);
    return trim({line.data() + name.size() + 1, rest.data()});
  }
  return std::nullopt;
}

bool MimeEntity::has_type(std::string_view media_type) const {
  const std::string_view value = header("Content-Type").value_or("");
  return equals_ignoring_case(trim(value.substr(0, value.find(';'))), media_type);
}

std::string_view MimeEntity::boundary() const {
  constexpr std::string_view parameter = "boundary=";
  std::string_view rest = header("Content-Type").value_or("");
  while (!rest.empty() && !starts_ignoring_case(rest, parameter)) rest.remove_prefix(1);
  rest.remove_prefix(std::min(rest.size(), parameter.size()));
  if (rest.starts_with('"')) return rest.substr(1, rest.find('"', 1) - 1);
  return rest.substr(0, rest.find_first_of("; \t\n"));
}

std::optional<std::vector<MimeEntity>> MimeEntity::parts() const {
  const std::string_view mark = boundary();
  std::vector<MimeEntity> found;
  const char* start = nullptr;
  for (std::string_view rest = body_; !mark.empty() && !rest.empty() && found.size() < max_parts;) {
    const std::string_view line = take_line(rest);
    if (!line.starts_with("--") || !line.substr(2).starts_with(mark)) continue;
    const std::string_view ending = trim(line.substr(2 + mark.size()));
    if (!ending.empty() && ending != "--") continue;
    if (start != nullptr) found.emplace_back(std::string_view(start, line.data()));
    if (!ending.empty()) return found;
    start = rest.data();
  }
  return std::nullopt;
}

std::optional<Buffer> MimeEntity::content() const {
  const std::string_view encoding = header("Content-Transfer-Encoding").value_or("");
  if (equals_ignoring_case(encoding, "base64")) return parse_base64(body_);
  if (equals_ignoring_case(encoding, "quoted-printable")) return parse_quoted_printable(body_);
  return Buffer(body_.begin(), body_.end());
}

}  // namespace bloat::trace
