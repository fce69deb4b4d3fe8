#include "bloat/hessian/writer.hpp"
#include "bloat/jsonb/text_forms.hpp"
#include "bloat/jsonb/writer.hpp"
#include "bloat/simd/base64.hpp"
#include "bloat/trace/tree/short_text.hpp"
#include "bloat/trace/tree/tree_writer.hpp"

namespace bloat::trace {
namespace {

/// Dots become underscores, so that jq needs no quotes.
constexpr char in_member_name(char c) { return c == '.' ? '_' : c; }

std::string_view member_name_in(std::string& space, std::string_view name) {
  space.resize(name.size());
  std::ranges::transform(name, space.begin(), in_member_name);
  return space;
}

/// JSON Lines. Names and base64 need no escapes, which makes this faster than a jsonb::Writer.
class JsonTextSyntax {
 public:
  explicit JsonTextSyntax(Output& out) : out_(out) {}

  void begin_object() { begin('{', '}'); }
  void begin_list() { begin('[', ']'); }
  void close() {
    out_.put(closings_.back());
    closings_.pop_back();
    needs_comma_ = !closings_.empty();
    if (closings_.empty()) out_.put('\n');
  }

  void key(std::string_view name) {
    separate();
    std::uint8_t* next = out_.claim(name.size() + 3);
    *next++ = '"';
    for (const char c : name) *next++ = in_member_name(c);
    next[0] = '"';
    next[1] = ':';
    needs_comma_ = false;
  }

  void number(std::integral auto value) {
    separate();
    put_decimal(out_, value);
  }
  void signed_number(std::int64_t value) { number(value); }
  void text(std::string_view value) {
    separate();
    jsonb::put_text_string(out_, value);
  }
  /// In base64, since jq and base64(1) do not read JSON-B's base64url.
  void octets(Bytes value) {
    separate();
    out_.put('"');
    base64_encode(value, reinterpret_cast<char*>(out_.claim(base64_size(value.size()))));
    out_.put('"');
  }

 private:
  void separate() {
    if (std::exchange(needs_comma_, true)) out_.put(',');
  }
  void begin(char opening, char closing) {
    separate();
    out_.put(opening);
    closings_.push_back(closing);
    needs_comma_ = false;
  }

  Output& out_;
  std::vector<char> closings_;
  bool needs_comma_ = false;
};

/// JSON-B and JSON-C.
class JsonBinarySyntax {
 public:
  JsonBinarySyntax(Output& out, jsonb::Dialect dialect) : writer_(out, dialect) {}

  void begin_object() { writer_.begin_object(); }
  void begin_list() { writer_.begin_array(); }
  void close() { writer_.close(); }
  void key(std::string_view name) { writer_.key(member_name_in(key_, name)); }
  void number(std::uint64_t value) { writer_.integer(value); }
  void signed_number(std::int64_t value) { writer_.integer(value); }
  void text(std::string_view value) { writer_.string(value); }
  void octets(Bytes value) { writer_.data(value); }

 private:
  jsonb::Writer writer_;
  std::string key_;
};

class HessianSyntax {
 public:
  explicit HessianSyntax(Output& out) : writer_(out) {}

  void begin_object() { writer_.begin_map(); }
  void begin_list() { writer_.begin_list(); }
  void close() { writer_.close(); }
  void key(std::string_view name) { writer_.string(member_name_in(key_, name)); }
  void number(std::uint64_t value) { signed_number(static_cast<std::int64_t>(value)); }
  void signed_number(std::int64_t value) {
    std::in_range<std::int32_t>(value) ? writer_.int32(static_cast<std::int32_t>(value))
                                       : writer_.int64(value);
  }
  void text(std::string_view value) { writer_.string(value); }
  void octets(Bytes value) { writer_.binary(value); }

 private:
  hessian::Writer writer_;
  std::string key_;
};

template <class Syntax>
class ValueTreeWriter final : public TreeWriter {
 public:
  template <class... Arguments>
  explicit ValueTreeWriter(Output& out, Arguments... arguments) : syntax_(out, arguments...) {}
  [[nodiscard]] Notation notation() const override { return Notation::values; }

  void open(std::string_view name) override {
    const bool is_item = !open_.empty() && open_.back() == Container::list;
    if (!open_.empty() && !is_item) key(name);
    syntax_.begin_object();
    open_.push_back(Container::object);
    if (is_item && !name.empty()) text(element_key, name);
  }

  void open_list(std::string_view name) override {
    key(name);
    syntax_.begin_list();
    open_.push_back(Container::list);
  }

  void close() override {
    syntax_.close();
    open_.pop_back();
  }

  void number(std::string_view name, std::uint64_t value) override { key(name).number(value); }
  void text(std::string_view name, std::string_view value) override { key(name).text(value); }
  void octets(std::string_view name, Bytes value) override { key(name).octets(value); }

  void number_field(std::string_view name, std::int64_t value) override {
    (name.empty() ? syntax_ : key(name)).signed_number(value);
  }
  void text_field(std::string_view name, std::string_view value) override {
    (name.empty() ? syntax_ : key(name)).text(value);
  }

  void texts(std::string_view name, std::span<const std::string> values) override {
    if (values.empty()) return;
    key(name).begin_list();
    for (const std::string& value : values) syntax_.text(value);
    syntax_.close();
  }

 private:
  enum class Container : std::uint8_t { object, list };

  Syntax& key(std::string_view name) {
    syntax_.key(name);
    return syntax_;
  }

  Syntax syntax_;
  std::vector<Container> open_;
};

}  // namespace

std::unique_ptr<TreeWriter> make_json_tree_writer(Output& out, jsonb::Dialect dialect) {
  if (dialect == jsonb::Dialect::json)
    return std::make_unique<ValueTreeWriter<JsonTextSyntax>>(out);
  return std::make_unique<ValueTreeWriter<JsonBinarySyntax>>(out, dialect);
}

std::unique_ptr<TreeWriter> make_hessian_tree_writer(Output& out) {
  return std::make_unique<ValueTreeWriter<HessianSyntax>>(out);
}

}  // namespace bloat::trace
