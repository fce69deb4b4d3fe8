#include "bloat/trace/payload/http.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "bloat/base/text.hpp"
#include "bloat/trace/payload/http_body.hpp"

namespace bloat::trace {
namespace {

constexpr std::string_view http_status_prefix = "HTTP/1.";
constexpr std::size_t max_http_line_size = 64 << 10;

std::optional<std::uint64_t> parse_http_number(std::string_view digits, int base) {
  std::uint64_t number = 0;
  const char* const end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, number, base);
  return error == std::errc() && stop == end ? std::optional(number) : std::nullopt;
}

/// A field's value in lower case, without its parameters.
std::string plain_field_value(std::string_view value) {
  constexpr std::size_t longest = 100;
  std::string plain(trim(value.substr(0, value.find(';'))).substr(0, longest));
  for (char& c : plain) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return plain;
}

class HttpParser final : public MessageParser {
 public:
  explicit HttpParser(ValueFormat format) : format_(format) {}

  Result<void> feed(Bytes octets, Findings& findings) override {
    std::string_view rest = as_text(octets);
    while (!rest.empty()) {
      // The response to HEAD announces a body and has none.
      if (message_.status != 0 && message_.body.is_empty() && line_.empty() &&
          (in_body() || state_ == State::chunk_size) && rest.starts_with(http_status_prefix)) {
        end_message(State::start_line, findings);
      }
      if (in_body()) {
        const std::string_view part = rest.substr(0, remaining_);
        rest.remove_prefix(part.size());
        message_.body.append(as_octets(part));
        advance(part.size(), findings);
      } else if (auto done = collect_line(rest, findings); !done) {
        return done;
      }
    }
    return {};
  }

  bool skip(std::uint64_t size, Findings& findings) override {
    // A body that ends with the connection cannot be shown now, and its end may be in the gap.
    if (!in_body() || state_ == State::body_until_close || size > remaining_) return false;
    message_.body.lose(size);
    advance(size, findings);
    return true;
  }

  Result<void> end(Findings& findings) override {
    if (state_ == State::body_until_close) end_message(State::start_line, findings);
    return {};
  }

  [[nodiscard]] bool is_between_messages() const override {
    return state_ == State::start_line && line_.empty();
  }
  [[nodiscard]] std::size_t memory() const override {
    return 2 * sizeof *this + line_.capacity() + message_.body.memory();
  }

 private:
  enum class State : std::uint8_t {
    start_line,
    fields,
    body,
    body_until_close,
    chunk_size,
    chunk,
    chunk_end,
    trailer,
  };
  struct Message {
    std::uint64_t status = 0;  // 0 in a request.
    std::optional<std::uint64_t> length;
    bool is_chunked = false;
    HttpContent content;
    Body body;
  };

  [[nodiscard]] bool in_body() const {
    return state_ == State::body || state_ == State::body_until_close || state_ == State::chunk;
  }

  void advance(std::uint64_t size, Findings& findings) {
    remaining_ -= size;
    if (remaining_ > 0) return;
    if (state_ != State::chunk) return end_message(State::start_line, findings);
    state_ = State::chunk_end;
  }

  void end_message(State next, Findings& findings) {
    show_http_body(message_.body, message_.content, format_, findings);
    message_ = {};
    state_ = next;
  }

  /// Takes up to one line off the front of `rest`.
  Result<void> collect_line(std::string_view& rest, Findings& findings) {
    const std::size_t end = rest.find('\n');
    line_ += rest.substr(0, end);
    rest.remove_prefix(end == std::string_view::npos ? rest.size() : end + 1);
    if (line_.size() > max_http_line_size) {
      return Error{fmt::format("an HTTP line is above the limit of {} octets", max_http_line_size)};
    }
    if (state_ == State::start_line && !trim(line_).empty() &&
        match_http(as_octets(line_)) == Match::no) {
      return Error{"expected an HTTP message"};
    }
    if (end == std::string_view::npos) return {};
    return read_line(trim(std::exchange(line_, {})), findings);
  }

  Result<void> read_line(std::string_view line, Findings& findings) {
    if (state_ == State::chunk_size) return read_chunk_size(line, findings);
    if (state_ == State::start_line) return line.empty() ? Result<void>() : read_start_line(line);
    if (!line.empty()) {
      if (state_ == State::chunk_end) return Error{"an HTTP chunk is longer than its size says"};
      return state_ == State::fields ? read_field(line) : Result<void>();
    }
    if (state_ == State::fields) {
      begin_body(findings);
    } else {
      state_ = state_ == State::chunk_end ? State::chunk_size : State::start_line;
    }
    return {};
  }

  Result<void> read_start_line(std::string_view line) {
    state_ = State::fields;
    if (line.starts_with(http_status_prefix)) {
      message_.status = parse_http_number(line.substr(line.find(' ') + 1, 3), 10).value_or(0);
      if (message_.status >= 100) return {};
    } else if (line.substr(line.rfind(' ') + 1).starts_with(http_status_prefix)) {
      return {};
    }
    return Error{fmt::format("'{}' does not begin an HTTP/1 message", printable(line, 40))};
  }

  Result<void> read_field(std::string_view line) {
    const std::size_t colon = line.find(':');
    const std::string_view name = line.substr(0, colon);
    const std::string value = plain_field_value(line.substr(colon + 1));
    if (equals_ignoring_case(name, "content-type")) message_.content.type = value;
    if (equals_ignoring_case(name, "content-encoding")) message_.content.encoding = value;
    if (equals_ignoring_case(name, "transfer-encoding")) {
      message_.is_chunked = value.ends_with("chunked");
      if (value.find(',') != std::string::npos) {
        message_.content.encoding = value.substr(0, value.rfind(','));
      }
    }
    if (equals_ignoring_case(name, "content-length")) {
      const auto length = parse_http_number(value, 10);
      if (!length || message_.length.value_or(*length) != *length) {
        return Error{"an HTTP message has a bad Content-Length"};
      }
      message_.length = length;
    }
    return {};
  }

  void begin_body(Findings& findings) {
    const std::uint64_t status = message_.status;
    const bool has_no_body = status / 100 == 1 || status == 204 || status == 304;
    remaining_ = message_.length.value_or(status == 0 ? 0 : UINT64_MAX);
    if (has_no_body || (remaining_ == 0 && !message_.is_chunked)) {
      end_message(State::start_line, findings);
    } else if (message_.is_chunked) {
      state_ = State::chunk_size;
    } else {
      state_ = message_.length ? State::body : State::body_until_close;
    }
  }

  Result<void> read_chunk_size(std::string_view line, Findings& findings) {
    const auto size = parse_http_number(plain_field_value(line), 16);
    if (!size) return Error{"an HTTP chunk has a bad size"};
    remaining_ = *size;
    state_ = State::chunk;
    if (*size == 0) end_message(State::trailer, findings);
    return {};
  }

  ValueFormat format_;
  State state_ = State::start_line;
  std::string line_;
  Message message_;
  std::uint64_t remaining_ = 0;  // Of the body or the chunk.
};

}  // namespace

Match match_http(Bytes octets) {
  Match best = Match::no;
  for (const std::string_view signature : {"HTTP/1.", "GET ", "HEAD ", "POST ", "PUT ", "DELETE ",
                                           "CONNECT ", "OPTIONS ", "TRACE ", "PATCH "}) {
    best = std::max(best, match_prefix(octets, signature));
  }
  return best;
}

std::unique_ptr<MessageParser> make_http_parser(ValueFormat format) {
  return std::make_unique<HttpParser>(format);
}

}  // namespace bloat::trace
