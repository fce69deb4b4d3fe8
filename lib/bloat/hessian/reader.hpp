#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "bloat/stream/input.hpp"
#include "bloat/stream/limits.hpp"

namespace bloat::hessian {

struct Class {
  std::string name;
  std::vector<std::string> fields;

  auto operator<=>(const Class&) const = default;
};

/// Each kind says which members of Token it sets.
enum class Kind : std::uint8_t {
  null,
  boolean,    ///< number: 0 or 1.
  int32,      ///< number.
  int64,      ///< number.
  real,       ///< real.
  date,       ///< number: milliseconds since 1970 in UTC.
  string,     ///< text: UTF-8, with a lone surrogate in its three-octet form.
  binary,     ///< octets.
  list,       ///< type; number: the length that it claims, or -1. Its items follow, then close.
  map,        ///< type. Keys and values follow in turn, then close.
  object,     ///< definition; number: which one, from 0. Its fields follow, then close.
  close,      ///< Ends the innermost list, map or object.
  reference,  ///< number: which list, map or object of the stream, from 0 as they opened.
  end,        ///< The input ended after a whole value.
  error,      ///< See Reader::error(). Nothing else follows.
};

struct Token {
  Kind kind = Kind::end;
  std::int64_t number = 0;
  double real = 0;
  std::string_view text;
  Bytes octets;
  std::optional<std::string_view> type;
  const Class* definition = nullptr;  ///< Lasts until the reader is reset.
};

struct Head;  // Internal.

/// Reads a stream of Hessian 2.0 values, a token at a time. It allocates only for class
/// definitions and types, and while its buffers grow.
class Reader {
 public:
  explicit Reader(Input input = {}, const Limits& limits = {});

  /// Starts on another stream, and keeps the buffers.
  void reset(Input input);

  /// The token, and what it points to, last until the next call.
  const Token& next();

  [[nodiscard]] const Error& error() const { return error_; }
  /// Whether the error is that the input ended too soon.
  [[nodiscard]] bool truncated() const;
  /// An error of the caller's own, at the place of the last token.
  [[nodiscard]] Error error_here(std::string cause) const { return {std::move(cause), start_}; }
  /// Octets read so far.
  [[nodiscard]] std::uint64_t offset() const { return input_.offset(); }
  /// Containers that are open.
  [[nodiscard]] std::size_t depth() const { return outer_.size(); }

 private:
  friend class MessageReader;

  struct Level {
    std::int64_t remaining = -1;  // Without a length it counts down from -1, never reaching 0.
    Kind kind = Kind::end;
  };
  struct Definition {
    Class described;
    std::size_t name_octets = 0;
  };
  /// Whether the tables start anew with each RPC message.
  enum class TableScope : std::uint8_t { unknown, message, stream };
  /// The entry of each table that the input calls 0.
  struct TableBase {
    std::int64_t classes = 0;
    std::int64_t types = 0;
    std::int64_t containers = 0;
  };

  void clear_tables();
  void begin_message_tables();
  bool share_tables(std::int64_t index, std::size_t size);
  const Token& read_value(Head head);
  const Token& read_structure(Head head);
  const Token& yield(Kind kind, std::int64_t number);
  const Token& yield_real(double real);
  const Token& read_near_end();
  const Token& open_collection(Head head);
  const Token& open_object(std::int64_t index);
  const Token& open(Kind kind, std::int64_t length);
  const Token& terminate();
  const Token& close();
  const Token& read_defined_value();
  const Token& read_reference();

  // These return false once the token is an error.
  bool read_head(Head& head);
  bool read_count(std::int64_t& count);
  bool read_definition();
  bool read_name(Head head, std::string& name);
  bool read_type();
  bool read_string(Head head);
  bool join_string(Head head);
  bool append_units(std::int64_t units);
  bool read_binary(Head head);
  bool join_binary(Head head);
  bool charge_expansion(std::size_t octets);
  bool need(std::size_t count);
  bool fail(std::string_view cause);
  bool fail_expecting(std::string_view wanted, Head found);
  const Token& refuse(std::string_view cause);

  Input input_;
  Limits limits_;
  Token token_;
  Error error_;
  std::uint64_t start_ = 0;
  std::uint64_t needed_offset_ = 0;  // How far the input had to reach, when it last fell short.
  Level level_;
  std::vector<Level> outer_;
  std::string joined_;
  std::deque<Definition> classes_;
  std::vector<std::string> types_;
  std::int64_t containers_ = 0;
  std::int64_t first_container_ = 0;  // Of the current message. Tokens count from it.
  TableBase base_;
  TableScope scope_ = TableScope::unknown;
  std::size_t table_size_ = 0;
  std::uint64_t expanded_ = 0;
  bool types_unknown_ = false;  // The stream's start was missed, so type numbers cannot be trusted.
};

}  // namespace bloat::hessian
