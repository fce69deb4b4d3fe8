// As much of RFC 4155, RFC 5322 and MIME as it takes to read our messages after a mail program has
// saved them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bloat/base/bytes.hpp"

namespace bloat::trace {

/// "From ", an address, and a date with a time of day.
bool is_separator(std::string_view line);

/// A message, or one part of it. Its lines end in LF.
class MimeEntity {
 public:
  explicit MimeEntity(std::string_view text);

  /// The value, still folded, of the first header of that name in any letter case.
  [[nodiscard]] std::optional<std::string_view> header(std::string_view name) const;
  [[nodiscard]] bool has_type(std::string_view media_type) const;
  /// The parts of a multipart body. Nothing unless it has a boundary and its last part is closed.
  [[nodiscard]] std::optional<std::vector<MimeEntity>> parts() const;
  /// The body with its transfer encoding undone, or nothing if that is broken.
  [[nodiscard]] std::optional<Buffer> content() const;
  [[nodiscard]] std::string_view body() const { return body_; }

 private:
  [[nodiscard]] std::string_view boundary() const;

  std::string_view headers_;
  std::string_view body_;
};

}  // namespace bloat::trace
