// Text as people save it, and text that is safe to show them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "bloat/base/bytes.hpp"
#include "bloat/base/result.hpp"

namespace bloat {

/// Turns a text file that arrives in pieces into UTF-8 without a byte-order mark. UTF-16 and UTF-32
/// are recognised by their mark, or by the NULs around a first character in ASCII. Everything else
/// passes through unchanged, line ends included.
class TextDecoder {
 public:
  /// Appends to `out` as much as is complete. The last piece, which may be empty, says so.
  Result<void> feed(Bytes piece, bool last, std::string& out);

  /// Whether the input is UTF-16 or UTF-32. Known once four octets have been fed.
  [[nodiscard]] bool is_wide() const { return unit_size_ > 1; }

 private:
  void detect_encoding();
  Result<void> convert(bool last, std::string& out);

  Buffer pending_;
  std::uint64_t offset_ = 0;   // Of pending_ in the input.
  std::size_t unit_size_ = 0;  // 0 until the encoding is known.
  bool big_endian_ = false;
};

/// TextDecoder for a whole file.
Result<std::string> decode_text(Bytes file);

/// Appends a code point as UTF-8. Surrogates get their three-octet form.
void append_utf8(std::string& out, char32_t code_point);

/// `text` for a terminal or a log line. Control characters and broken UTF-8 become \xNN, characters
/// that are invisible or reorder text become \uNNNN, and what follows the first `limit` octets
/// becomes "...". A joiner stays where a script or an emoji needs it.
std::string printable(std::string_view text, std::size_t limit = 80);

/// Whether `text` is UTF-8 that XML can hold, without characters that control a terminal or reorder
/// a run of text. Tabs, line ends, joiners and direction marks are allowed.
bool is_harmless_text(std::string_view text);

std::string_view trim(std::string_view text);
bool equals_ignoring_case(std::string_view a, std::string_view b);

/// Lower-case hex, two digits an octet.
std::string to_hex(Bytes octets);
/// Takes either case.
std::optional<Buffer> from_hex(std::string_view text);

}  // namespace bloat
