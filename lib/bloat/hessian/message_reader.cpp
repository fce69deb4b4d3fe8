#include "bloat/hessian/message_reader.hpp"

#include <utility>

#include "bloat/hessian/bytecodes.hpp"

namespace bloat::hessian {

using namespace std::string_view_literals;

const Event& MessageReader::next() {
  if (reader_.token_.kind == Kind::error) return yield(Event::Kind::error);
  if (reader_.depth() > 0) return read_token();
  reader_.start_ = offset();
  return state_.in_message ? read_in_message() : read_top_level();
}

const Event& MessageReader::read_top_level() {
  event_.message = nullptr;
  if (starts_with("H\2\0C"sv)) return begin_v2_message(MessageType::call);
  if (starts_with("H\2\0R"sv)) return begin_v2_message(MessageType::reply);
  if (starts_with("H\2\0F"sv)) return begin_v2_message(MessageType::fault);
  if (starts_with("E")) {
    return refuse("x45 begins a Hessian envelope (compressed, signed or encrypted): not supported");
  }
  if (!state_.after_bare_v2) {
    // By default, Java's client sends Hessian 1 under the number 2, to ask for a 2.0 reply.
    if (starts_with("c\1\0"sv) || starts_with("c\2\0"sv) || starts_with("r\1\0"sv)) {
      return begin_v1_message();
    }
    if (starts_with("r\2\0"sv)) return refuse("a reply in a draft of Hessian 2: not supported");
    // These octets begin a Hessian 1 value, and none in 2.0.
    if (starts_with("Mt") || starts_with("Vt") || starts_with("Vl")) {
      if (std::exchange(state_.version, Version::v1) != Version::v1) reader_.clear_tables();
    }
  }
  if (reader_.token_.kind == Kind::error) return yield(Event::Kind::error);
  if (!reader_.input_.has(1) && !reader_.input_.failure()) return yield(Event::Kind::end);
  state_.after_bare_v2 = state_.version == Version::v2;
  return read_token();
}

/// Waits for no more input than it takes to tell. An input that ends inside `prefix` is an error.
bool MessageReader::starts_with(std::string_view prefix) {
  Input& input = reader_.input_;
  if (!input.has(1)) return false;
  for (std::size_t i = 0; i < prefix.size(); ++i) {
    if (!reader_.need(i + 1) || as_text(input.window())[i] != prefix[i]) return false;
  }
  return true;
}

const Event& MessageReader::begin_v2_message(MessageType type) {
  reader_.input_.take(version2_header.size() + 1);
  std::int64_t values = 1;
  message_.method.clear();
  if (type == MessageType::call) {
    const std::size_t table_size = reader_.table_size_;
    Head head;
    if (!reader_.read_head(head) || !reader_.read_name(head, message_.method) ||
        !reader_.read_count(values)) {
      return yield(Event::Kind::error);
    }
    reader_.table_size_ = table_size;  // The method's name goes into no table.
  } else if (type == MessageType::fault) {
    if (!reader_.need(1)) return yield(Event::Kind::error);
    if (bytecodes[reader_.input_.window().front()].op != Op::map) {
      return refuse("a fault does not hold a map");
    }
  }
  return begin_message(Version::v2, type, values);
}

const Event& MessageReader::begin_message(Version version, MessageType type, std::int64_t values) {
  version == Version::v1 ? reader_.clear_tables() : reader_.begin_message_tables();
  state_ = {.version = version, .in_message = true, .values_left = values};
  message_.version = version;
  message_.type = type;
  message_.values = 0;
  event_.message = &message_;
  return yield(Event::Kind::message_begin);
}

const Event& MessageReader::read_in_message() {
  const bool is_v1 = state_.version == Version::v1;
  if ((is_v1 || state_.values_left > 0) && !reader_.need(1)) return yield(Event::Kind::error);
  if (state_.values_left > 0 || (state_.values_left < 0 && !skip('z'))) {
    --state_.values_left;
    if (read_token().kind == Event::Kind::token) ++message_.values;
    return event_;
  }
  if (is_v1 && state_.values_left == 0 && !skip('z')) {
    return refuse("a Hessian 1 reply does not end with 'z'");
  }
  is_v1 ? reader_.clear_tables() : reader_.begin_message_tables();
  state_ = {};
  return yield(Event::Kind::message_end);
}

const Event& MessageReader::read_token() {
  if (state_.version == Version::v1) {
    read_v1_token();
  } else {
    reader_.next();
  }
  event_.token = &reader_.token_;
  return yield(reader_.token_.kind == Kind::error ? Event::Kind::error : Event::Kind::token);
}

const Event& MessageReader::try_next() {
  const State state = state_;
  const Reader::Level level = reader_.level_;
  const std::size_t classes = reader_.classes_.size();
  const std::size_t types = reader_.types_.size();
  const std::size_t table_size = reader_.table_size_;
  const std::uint64_t expanded = reader_.expanded_;
  if (next().kind == Event::Kind::error && truncated()) {
    state_ = state;
    reader_.level_ = level;
    reader_.classes_.resize(classes);
    reader_.types_.resize(types);
    reader_.table_size_ = table_size;
    reader_.expanded_ = expanded;
    reader_.token_.kind = Kind::end;
  }
  return event_;
}

void MessageReader::resume(Input input) {
  reader_.input_ = std::move(input);
  std::string().swap(reader_.joined_);  // A reader that waits should hold little memory.
}

const Event& MessageReader::yield(Event::Kind kind) {
  event_.kind = kind;
  return event_;
}

const Event& MessageReader::refuse(std::string_view cause) {
  reader_.fail(cause);
  return yield(Event::Kind::error);
}

}  // namespace bloat::hessian
