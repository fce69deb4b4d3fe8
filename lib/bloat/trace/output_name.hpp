// What the name of an output promises. A name is honoured or refused: no file gets the extension of
// one format and the content of another unless the user asks for that outright.
#pragma once

#include "bloat/trace/compression/compression.hpp"
#include "bloat/trace/format.hpp"

namespace bloat::trace {

struct OutputName {
  std::string plain;                         ///< The path without the compression's extension.
  std::string compression_extension;         ///< With its dot, or empty.
  const Compression* compression = nullptr;  ///< Null for a plain file.
  std::string extension;                     ///< The last of `plain`, without its dot, or empty.

  /// Refuses a compression or an archive that bloat does not write.
  static Result<OutputName> parse(std::string_view path);

  /// Nothing for a name that promises no format, such as `dump` or `eth0.2`. Refuses the name of a
  /// format that is no trace, such as `out.csv`.
  [[nodiscard]] Result<std::optional<Format>> format() const;
  /// Whether it is the name of a file of plain lines.
  [[nodiscard]] bool is_text() const;

  /// The name of one file of a series. `number` goes before the extensions that programs rely on,
  /// those of a compression and of a page, and otherwise at the end.
  [[nodiscard]] std::string numbered(std::string_view number) const;
};

}  // namespace bloat::trace
