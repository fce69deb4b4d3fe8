#pragma once

#include "bloat/jsonb/reader.hpp"

namespace bloat::jsonb {

/// A Reader for input that is handed to it in parts, and cannot be waited for.
class ResumableReader : public Reader {
 public:
  using Reader::Reader;

  /// Like next(), but if the input ends too soon, the token can be read again after resume().
  const Token& try_next() {
    const After after = after_;
    const std::uint64_t line = line_;
    const std::uint64_t expanded = expanded_;
    // Definitions need no undoing: reading the token again repeats them, before any use.
    if (next().kind == Kind::error && truncated()) {
      after_ = after;
      line_ = line;
      expanded_ = expanded;
    }
    return token_;
  }

  /// Goes on with `input`, which begins where the last whole token ended.
  void resume(Input input) {
    input_ = std::move(input);
    token_.kind = Kind::end;
    std::string().swap(joined_);  // A reader that waits should hold little memory.
  }

  /// What counts against Limits::table_size.
  [[nodiscard]] std::size_t table_size() const { return table_size_; }
};

}  // namespace bloat::jsonb
