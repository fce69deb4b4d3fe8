#include "bloat/trace/payload/bare_values.hpp"

namespace bloat::trace {
namespace {

using namespace std::string_view_literals;

/// Whether `code` begins a message, a class definition, a map or a list.
bool can_begin_hessian_container(std::uint8_t code) {
  return "CHMUVWXc"sv.find(static_cast<char>(code)) != std::string_view::npos || code >> 4 == 7;
}

/// Whether a string whose encoding began with `code` is more than the tail of a longer text. In
/// Hessian, blanks and the digits 0 to 3 are also the lengths of strings.
bool is_convincing_string(std::string_view json, std::uint8_t code) {
  constexpr std::size_t shortest = 4 + R"("")"sv.size();
  if (!json.starts_with('"') || json.size() < shortest) return false;
  if (code >= '0' && code <= '3') return json.find_first_of("0123") == std::string_view::npos;
  const bool is_blank = code == '\t' || code == '\n' || code == '\r';
  return code < ' ' ? !is_blank : code == 'S' || code == 'R';
}

class BareParser final : public MessageParser {
 public:
  BareParser(ValueFormat format, StreamPosition position)
      : decoder_(ValueDecoder::make({format, payload_limits, position != StreamPosition::start})),
        is_hessian_(format == ValueFormat::hessian),
        position_(position) {}

  Result<void> feed(Bytes octets, Findings& findings) override {
    const bool is_first = !aligned_code_;
    if (is_between_messages()) {
      aligned_code_ = octets.front();
      values_since_aligned_ = 0;
    }
    if (is_first && is_hessian_ && as_text(octets).starts_with("\0\0"sv)) {
      return Error{"the stream seems to begin with a length field, of an unknown wrapper"};
    }
    if (is_first && is_hessian_ && position_ == StreamPosition::unknown &&
        !can_begin_hessian_container(octets.front())) {
      return Error{std::string(unconvincing)};
    }
    return decode(octets, false, findings);
  }
  bool skip(std::uint64_t /*size*/, Findings& /*findings*/) override { return false; }
  Result<void> end(Findings& findings) override { return decode({}, true, findings); }

  [[nodiscard]] bool is_between_messages() const override { return decoder_->is_between_values(); }
  [[nodiscard]] std::size_t memory() const override {
    return sizeof *this + decoder_->memory() + held_size_;
  }

 private:
  static constexpr std::string_view unconvincing =
      "without the stream's start, what follows cannot be told from the middle of a value";

  /// Values that share a segment with an error are not shown: the stream may be something else.
  Result<void> decode(Bytes octets, bool last, Findings& findings) {
    const std::size_t known = held_.size();
    if (auto done = decoder_->feed(octets, last, held_); !done) return done;
    if (position_ != StreamPosition::start) {
      values_since_aligned_ += held_.size() - known;
      for (const DecodedValue& value : std::span(held_).subspan(known)) {
        if (!is_convincing(value)) return Error{std::string(unconvincing)};
        held_size_ += sizeof value + (value.json ? value.json->size() : 0);
      }
      has_aligned_ |= !held_.empty() && is_between_messages();
      if (!has_aligned_) return {};
    }
    for (DecodedValue& value : std::exchange(held_, {})) findings.add_value(std::move(value.json));
    held_size_ = 0;
    return {};
  }

  /// Whether stray octets are unlikely to give `value`. Each value is checked, not only the first,
  /// since the capture may have begun inside the body of a Dubbo frame or an HTTP message.
  [[nodiscard]] bool is_convincing(const DecodedValue& value) const {
    if (value.has_names) return true;
    const bool fills_its_segments = values_since_aligned_ == 1 && is_between_messages();
    return fills_its_segments && position_ == StreamPosition::first_captured && is_hessian_ &&
           value.json && is_convincing_string(*value.json, aligned_code_.value_or(0));
  }

  std::unique_ptr<ValueDecoder> decoder_;
  bool is_hessian_;
  StreamPosition position_;
  /// The first octet of the last segment that began with a value.
  std::optional<std::uint8_t> aligned_code_;
  std::size_t values_since_aligned_ = 0;
  bool has_aligned_ = false;        // A value has ended just where a segment did.
  std::vector<DecodedValue> held_;  // Values that wait for has_aligned_.
  std::size_t held_size_ = 0;
};

}  // namespace

std::unique_ptr<MessageParser> make_bare_parser(ValueFormat format, StreamPosition position) {
  return std::make_unique<BareParser>(format, position);
}

}  // namespace bloat::trace
