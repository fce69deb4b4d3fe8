#pragma once

#include "bloat/hessian/message.hpp"
#include "bloat/hessian/reader.hpp"

namespace bloat::hessian {

struct Event {
  enum class Kind : std::uint8_t { token, message_begin, message_end, end, error };

  Kind kind = Kind::end;
  const Token* token = nullptr;      ///< For Kind::token.
  const Message* message = nullptr;  ///< From message_begin to message_end, else null.
};

/// Reads a stream of calls, replies, faults and bare values, in Hessian 2.0 or Hessian 1. A
/// reference counts from its message's first container, so one into an earlier message is negative.
class MessageReader {
 public:
  explicit MessageReader(Input input = {}, const Limits& limits = {})
      : reader_(std::move(input), limits) {}

  /// The event, and what it points to, last until the next call.
  const Event& next();

  /// Like next(), but if the input ends too soon, the event can be read again after resume().
  const Event& try_next();
  /// Goes on with `input`, which begins where the last whole event ended.
  void resume(Input input);
  /// After a truncated event: trying again is futile until the input reaches this offset.
  [[nodiscard]] std::uint64_t needed_offset() const { return reader_.needed_offset_; }
  /// Refuses references to types, whose numbers count from a start that was not seen.
  void begin_in_mid_stream() { reader_.types_unknown_ = true; }

  [[nodiscard]] const Error& error() const { return reader_.error(); }
  [[nodiscard]] bool truncated() const { return reader_.truncated(); }
  [[nodiscard]] Error error_here(std::string cause) const {
    return reader_.error_here(std::move(cause));
  }
  [[nodiscard]] std::uint64_t offset() const { return reader_.offset(); }
  /// Open containers, counting a message as one.
  [[nodiscard]] std::size_t depth() const { return reader_.depth() + (state_.in_message ? 1 : 0); }
  /// What counts against Limits::table_size.
  [[nodiscard]] std::size_t table_size() const { return reader_.table_size_; }

 private:
  struct State {
    Version version = Version::v2;
    bool in_message = false;
    /// Hessian 1's headers are also bytecodes of 2.0, so they do not count after a bare 2.0 value.
    bool after_bare_v2 = false;
    std::int64_t values_left = 0;  // In the message. Below 0, a Hessian 1 call runs to its 'z'.
  };

  const Event& read_top_level();
  const Event& read_in_message();
  const Event& read_token();
  const Event& begin_v2_message(MessageType type);
  const Event& begin_message(Version version, MessageType type, std::int64_t values);
  const Event& yield(Event::Kind kind);
  const Event& refuse(std::string_view cause);
  bool starts_with(std::string_view prefix);

  // Hessian 1, in version1.cpp. Those that return bool return false after an error.
  const Event& begin_v1_message();
  bool read_v1_token();
  bool read_v1_number(Kind kind, std::size_t size);
  bool read_v1_chunks(std::uint8_t code);
  bool read_v1_name(std::string& name);
  bool open_v1_container(Kind kind);
  bool close_v1_container();
  bool read_v1_reference();
  bool skip(char code);

  Reader reader_;
  State state_;
  Message message_;
  Event event_;
  std::string v1_type_;
};

}  // namespace bloat::hessian
