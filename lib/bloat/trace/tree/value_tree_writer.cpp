#include "bloat/hessian/writer.hpp"
#include "bloat/jsonb/writer.hpp"
#include "bloat/trace/tree/base64_text.hpp"
#include "bloat/trace/tree/tree_writer.hpp"

namespace bloat::trace {
namespace {

class JsonSyntax {
 public:
  JsonSyntax(Output& out, jsonb::Dialect dialect)
      : writer_(out, dialect), is_text_(dialect == jsonb::Dialect::json) {}

  void begin_object() { writer_.begin_object(); }
  void begin_list() { writer_.begin_array(); }
  void close() { writer_.close(); }
  void key(std::string_view name) { writer_.key(name); }
  void number(std::uint64_t value) { writer_.integer(value); }
  void signed_number(std::int64_t value) { writer_.integer(value); }
  void text(std::string_view value) { writer_.string(value); }

  void octets(Bytes value) {
    if (!is_text_) return writer_.data(value);
    // The writer's own form is base64url, which jq and base64(1) do not read.
    base64_.clear();
    append_base64(base64_, value);
    writer_.string(base64_);
  }

 private:
  jsonb::Writer writer_;
  bool is_text_;
  std::string base64_;
};

class HessianSyntax {
 public:
  explicit HessianSyntax(Output& out) : writer_(out) {}

  void begin_object() { writer_.begin_map(); }
  void begin_list() { writer_.begin_list(); }
  void close() { writer_.close(); }
  void key(std::string_view name) { writer_.string(name); }
  void number(std::uint64_t value) { signed_number(static_cast<std::int64_t>(value)); }
  void signed_number(std::int64_t value) {
    std::in_range<std::int32_t>(value) ? writer_.int32(static_cast<std::int32_t>(value))
                                       : writer_.int64(value);
  }
  void text(std::string_view value) { writer_.string(value); }
  void octets(Bytes value) { writer_.binary(value); }

 private:
  hessian::Writer writer_;
};

template <class Syntax>
class ValueTreeWriter final : public TreeWriter {
 public:
  template <class... Arguments>
  explicit ValueTreeWriter(Output& out, Arguments... arguments) : syntax_(out, arguments...) {}
  [[nodiscard]] Notation notation() const override { return Notation::values; }

  void open(std::string_view name) override {
    const bool is_item = !is_list_.empty() && is_list_.back();
    if (!is_list_.empty() && !is_item) key(name);
    syntax_.begin_object();
    is_list_.push_back(false);
    if (is_item && !name.empty()) text(element_key, name);
  }

  void open_list(std::string_view name) override {
    key(name);
    syntax_.begin_list();
    is_list_.push_back(true);
  }

  void close() override {
    syntax_.close();
    is_list_.pop_back();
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
  /// Dots become underscores, so that jq needs no quotes.
  Syntax& key(std::string_view name) {
    key_ = name;
    std::ranges::replace(key_, '.', '_');
    syntax_.key(key_);
    return syntax_;
  }

  Syntax syntax_;
  std::vector<bool> is_list_;
  std::string key_;
};

}  // namespace

std::unique_ptr<TreeWriter> make_json_tree_writer(Output& out, jsonb::Dialect dialect) {
  return std::make_unique<ValueTreeWriter<JsonSyntax>>(out, dialect);
}

std::unique_ptr<TreeWriter> make_hessian_tree_writer(Output& out) {
  return std::make_unique<ValueTreeWriter<HessianSyntax>>(out);
}

}  // namespace bloat::trace
