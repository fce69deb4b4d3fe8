#pragma once

#include <map>
#include <vector>

#include "bloat/jsonb/dictionary.hpp"
#include "bloat/jsonb/token.hpp"
#include "bloat/stream/input.hpp"
#include "bloat/stream/limits.hpp"

namespace bloat::jsonb {

struct ReadOptions {
  /// Tags of later dialects are refused.
  Dialect dialect = Dialect::json_d;
  /// Dictionaries that the stream may import. They must outlast the reader.
  std::span<const Dictionary> dictionaries = {};
  Limits limits = {};
};

/// Reads a stream of values in JSON text, JSON-B, JSON-C and JSON-D, mixed freely, a token at a
/// time. It allocates only for definitions of codes, and while its buffers grow.
class Reader {
 public:
  explicit Reader(Input input = {}, const ReadOptions& options = {});

  /// Starts on another stream, and keeps the buffers.
  void reset(Input input);

  /// The token, and what it points to, last until the next call.
  const Token& next();

  /// Has a line as well as an offset if the dialect is text.
  [[nodiscard]] const Error& error() const { return error_; }
  /// Whether the error is that the input ended too soon.
  [[nodiscard]] bool truncated() const;
  /// An error of the caller's own, at the place of the last token.
  [[nodiscard]] Error error_here(std::string cause) const;
  /// Octets read so far.
  [[nodiscard]] std::uint64_t offset() const { return input_.offset(); }
  /// Containers that are open.
  [[nodiscard]] std::size_t depth() const { return open_.size(); }

 private:
  friend class Dictionary;
  friend class ResumableReader;
  using Meaning = Dictionary::Meaning;

  /// What the last token was, which decides the separator that may or must come next.
  enum class After : std::uint8_t { opening, text_value, binary_value, text_key, binary_key };

  // `order` says which of two definitions of a code came later.
  struct Definition {
    Meaning meaning;
    std::uint64_t order = 0;
  };
  struct Inclusion {
    const Dictionary* dictionary = nullptr;
    std::uint32_t first_code = 0;
    std::uint64_t order = 0;
  };

  // All that return bool return false once the token is an error.
  bool read_token();
  bool read_top_level();
  bool read_member_value();
  bool read_key();
  bool read_value();
  bool open(Kind kind);
  bool skip_space();
  bool peek();
  bool skip_separator();
  [[nodiscard]] std::uint8_t first() const { return input_.window().front(); }
  bool yield(Kind kind) {
    token_.kind = kind;
    return true;
  }
  bool need(std::size_t count);
  bool allow(Dialect needed);
  bool fail(std::string_view cause);
  bool fail_expecting(std::string_view wanted);

  bool read_text_value();
  bool read_word();
  bool read_number(std::string_view word);
  bool read_text_string();
  bool read_escape();

  bool read_binary_value();
  bool read_tagged_number(std::uint64_t& number);
  bool read_fixed(std::size_t size);
  bool read_wide_integer(std::uint8_t first_octet);
  bool read_chunks();
  bool read_code();
  bool read_definitions();
  bool read_only_definitions();
  bool read_definition();
  bool read_dictionary_hash();
  [[nodiscard]] const Meaning* look_up(std::uint32_t code) const;

  Input input_;
  ReadOptions options_;
  Token token_;
  Error error_;
  std::uint64_t start_ = 0;
  std::uint64_t line_ = 1;
  After after_ = After::opening;
  std::vector<Kind> open_;
  std::string joined_;
  std::map<std::uint32_t, Definition> codes_;
  std::vector<Inclusion> inclusions_;
  std::size_t table_size_ = 0;
  std::uint64_t expanded_ = 0;
};

}  // namespace bloat::jsonb
