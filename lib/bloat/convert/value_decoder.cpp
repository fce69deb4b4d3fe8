#include "bloat/convert/value_decoder.hpp"

#include <fmt/core.h>

#include "bloat/convert/translators.hpp"
#include "bloat/jsonb/resumable_reader.hpp"
#include "bloat/stream/refusals.hpp"

namespace bloat {
namespace {

struct HessianSyntax {
  HessianSyntax(const ValueDecoder::Options& options, jsonb::Writer& writer)
      : reader({}, options.limits), translator(writer) {
    if (options.in_mid_stream) reader.begin_in_mid_stream();
  }

  bool is_name(const hessian::Event& event) {
    if (event.kind != hessian::Event::Kind::token) return true;
    const hessian::Token& token = *event.token;
    const bool is_first_key = std::exchange(after_map, token.kind == hessian::Kind::map);
    return token.kind == hessian::Kind::object ||
           (is_first_key && token.kind == hessian::Kind::string && !token.text.empty());
  }
  static bool is_filler(Bytes octets) { return octets.empty(); }
  [[nodiscard]] std::uint64_t needed_offset() const { return reader.needed_offset(); }

  hessian::MessageReader reader;
  HessianToJson translator;
  bool after_map = false;
};

struct JsonSyntax {
  JsonSyntax(const ValueDecoder::Options& options, jsonb::Writer& writer)
      : reader({}, {dialect_of(options.format), {}, options.limits}), translator(writer) {}

  static bool is_name(const jsonb::Token& token) { return token.kind == jsonb::Kind::key; }
  static bool is_filler(Bytes octets) {
    return as_text(octets).find_first_not_of(" \t\r\n") == std::string_view::npos;
  }
  static std::uint64_t needed_offset() { return 0; }

  jsonb::ResumableReader reader;
  jsonb::Writer& translator;
};

template <class Syntax>
class SyntaxDecoder final : public ValueDecoder {
 public:
  explicit SyntaxDecoder(const Options& options)
      : limits_(options.limits), syntax_(options, writer_) {}

  Result<void> feed(Bytes piece, bool last, std::vector<DecodedValue>& values) override {
    pending_.insert(pending_.end(), piece.begin(), piece.end());
    credit_ += piece.size() * rereads_per_octet;
    const bool may_be_whole = offset_ + pending_.size() >= syntax_.needed_offset();
    if (last || (may_be_whole && credit_ >= pending_.size())) {
      credit_ -= std::min<std::uint64_t>(credit_, pending_.size());
      if (auto done = decode(last, values); !done) return done;
    }
    if (pending_.size() > limits_.value_size) return Error{refusal::too_long(limits_), offset_};
    return {};
  }

  [[nodiscard]] bool is_between_values() const override {
    return syntax_.reader.depth() == 0 && Syntax::is_filler(pending_);
  }

  [[nodiscard]] std::size_t memory() const override {
    constexpr std::size_t per_level = 96;
    return 2 * sizeof *this + pending_.capacity() + longest_json_ +
           2 * syntax_.reader.table_size() + deepest_ * per_level;
  }

 private:
  /// How many octets may be read again for each new one. An unfinished token is read again with
  /// each piece, which without a bound takes quadratic time for a long token in tiny pieces.
  static constexpr std::uint64_t rereads_per_octet = 1024;

  Result<void> decode(bool last, std::vector<DecodedValue>& values) {
    auto& reader = syntax_.reader;
    using Kind = decltype(reader.try_next().kind);
    const std::uint64_t start = offset_;
    std::size_t produced = 0;
    reader.resume(Input::part_of_stream(pending_, start, !last));
    for (;; offset_ = reader.offset()) {
      const auto& token = reader.try_next();
      if (token.kind == Kind::error && (last || !reader.truncated())) return reader.error();
      if (token.kind == Kind::error || token.kind == Kind::end) break;
      has_names_ |= syntax_.is_name(token);
      syntax_.translator.write(token);
      deepest_ = std::max(deepest_, reader.depth());
      const std::size_t json_size = json_.text().size();
      longest_json_ = std::max(longest_json_, json_size);
      if (produced + json_size > 2 * limits_.value_size) {
        return reader.error_here(fmt::format("the values as JSON are above the limit of {} octets",
                                             2 * limits_.value_size));
      }
      if (reader.depth() > 0) continue;
      produced += sizeof(DecodedValue) + json_size;
      values.push_back(take_value());
    }
    reader.resume({});
    if (offset_ != start) {
      pending_ =
          Buffer(pending_.begin() + static_cast<std::ptrdiff_t>(offset_ - start), pending_.end());
    }
    return {};
  }

  DecodedValue take_value() {
    const std::string_view line = json_.text();
    DecodedValue value{std::string(line.substr(0, line.size() - 1)), has_names_};
    if (!json_.ok()) value.json = json_.flush().error();
    json_.clear();
    has_names_ = false;
    return value;
  }

  Limits limits_;
  Output json_;  // Of the value that is open.
  jsonb::Writer writer_{json_};
  Syntax syntax_;
  Buffer pending_;            // From the end of the last whole token.
  std::uint64_t offset_ = 0;  // Of pending_ in the stream.
  std::uint64_t credit_ = std::uint64_t{64} << 20;
  std::size_t deepest_ = 0;
  std::size_t longest_json_ = 0;
  bool has_names_ = false;
};

}  // namespace

std::unique_ptr<ValueDecoder> ValueDecoder::make(const Options& options) {
  if (options.format == ValueFormat::hessian) {
    return std::make_unique<SyntaxDecoder<HessianSyntax>>(options);
  }
  return std::make_unique<SyntaxDecoder<JsonSyntax>>(options);
}

}  // namespace bloat
