#include "bloat/packet/http.hpp"

namespace bloat {

std::optional<HttpView> HttpView::parse(Bytes segment) {
  constexpr std::string_view version = "HTTP/1.";
  constexpr std::size_t max_method_size = 20;
  const std::string_view text = as_text(segment);
  HttpView http{.is_response = text.starts_with(version), .headers = {text}};
  if (!http.is_response) {
    const std::string_view start = text.substr(0, max_method_size);
    const auto* const end =
        std::ranges::find_if(start, [](char c) { return (c < 'A' || c > 'Z') && c != '-'; });
    if (end - start.begin() < 3 || end == start.end() || *end != ' ') return std::nullopt;
  }
  const auto whole_line = http.headers.next();
  if (!whole_line) http.headers = {};
  std::string_view line = whole_line.value_or(text);
  for (std::size_t i = 0; i < 2; ++i) {
    http.start[i] = line.substr(0, line.find(' '));
    line.remove_prefix(std::min(line.size(), http.start[i].size() + 1));
  }
  http.start[2] = line;
  const bool is_request =
      whole_line ? http.start[2].starts_with(version) : http.start[1].starts_with('/');
  return http.is_response || is_request ? std::optional(http) : std::nullopt;
}

}  // namespace bloat
