#pragma once

#include <concepts>
#include <map>
#include <vector>

#include "bloat/jsonb/dictionary.hpp"
#include "bloat/jsonb/token.hpp"
#include "bloat/stream/output.hpp"

namespace bloat::jsonb {

/// Writes a stream of values in one dialect, with the separators that it needs. In JSON text a line
/// feed follows each top-level value. Nothing is rounded: a number without a binary form in the
/// dialect is written as text, and a value without any form fails the Output. Only new codes and
/// numbers wider than 64 bits allocate.
class Writer {
 public:
  /// From JSON-C on, keys get codes: those of `dictionary`, which must outlast the writer, or else
  /// ones that are defined at their first use and last to the end of the stream.
  explicit Writer(Output& output, Dialect dialect = Dialect::json,
                  const Dictionary* dictionary = nullptr);

  /// Starts another stream, and keeps the buffers.
  void reset();

  void null();
  void boolean(bool value);
  void integer(bool negative, std::uint64_t magnitude);
  template <std::integral T>
  void integer(T value) {
    const auto bits = static_cast<std::uint64_t>(value);
    const bool negative = std::cmp_less(value, 0);
    integer(negative, negative ? 0 - bits : bits);
  }
  /// The magnitude is big-endian.
  void big_integer(bool negative, Bytes magnitude);
  /// JSON text has no NaN or infinity.
  void real(double value);
  void other_float(FloatFormat format, Bytes octets);
  /// Any number in JSON's syntax.
  void number(std::string_view text);
  /// UTF-8, in which a lone surrogate may stand.
  void string(std::string_view text);
  /// In JSON text, a string in base64url without padding.
  void data(Bytes octets);

  void begin_array() { begin('[', ']'); }
  void begin_object() { begin('{', '}'); }
  /// Comes before each value in an object: `writer.key("ttl").integer(64)`.
  Writer& key(std::string_view name);
  /// Ends the innermost array or object.
  void close();

  /// Writes a token that came from a Reader.
  void write(const Token& token);

 private:
  void begin(char opening, char closing);
  void separate();
  void put_text(std::string_view text);
  void end_text_value();
  bool put_code(std::string_view name);

  Output& out_;
  Dialect dialect_;
  const Dictionary* dictionary_;
  bool dictionary_named_ = false;
  bool needs_comma_ = false;
  std::vector<char> closings_;
  std::map<std::string, std::uint32_t, std::less<>> codes_;
};

}  // namespace bloat::jsonb
