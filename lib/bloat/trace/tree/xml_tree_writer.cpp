#include <vector>

#include "bloat/simd/base64.hpp"
#include "bloat/trace/tree/short_text.hpp"
#include "bloat/trace/tree/tree_writer.hpp"

namespace bloat::trace {
namespace {

using namespace std::string_view_literals;

/// One element a line, indented by two spaces a level. Names must outlast their elements.
class XmlTreeWriter final : public TreeWriter {
 public:
  explicit XmlTreeWriter(Output& out) : out_(out) {}
  [[nodiscard]] Notation notation() const override { return Notation::markup; }

  void open(std::string_view name) override {
    if (name.empty()) name = item_name;
    start_line();
    put_pieces(out_, "<"sv, name);
    open_.push_back(name);
    ++depth_;
    in_start_tag_ = true;
  }

  void open_list(std::string_view name) override {
    name == items_key ? open_.push_back(name) : open(name);
  }

  void close() override {
    const std::string_view name = open_.back();
    open_.pop_back();
    if (name == items_key) return;
    --depth_;
    if (std::exchange(in_start_tag_, false)) return put_pieces(out_, "/>\n"sv);
    start_line();
    put_end_tag(name);
  }

  void number(std::string_view name, std::uint64_t value) override {
    start_attribute(name);
    put_decimal(out_, value);
    out_.put('"');
  }

  void text(std::string_view name, std::string_view value) override {
    start_attribute(name);
    put_escaped(value);
    out_.put('"');
  }

  void number_field(std::string_view name, std::int64_t value) override {
    if (name.empty()) name = item_name;
    put_start_tag(name);
    put_decimal(out_, value);
    put_end_tag(name);
  }

  void text_field(std::string_view name, std::string_view value) override {
    if (name.empty()) name = item_name;
    put_start_tag(name);
    put_escaped(value);
    put_end_tag(name);
  }

  void octets(std::string_view name, Bytes value) override {
    put_start_tag(name);
    base64_encode(value, reinterpret_cast<char*>(out_.claim(base64_size(value.size()))));
    put_end_tag(name);
  }

  void texts(std::string_view name, std::span<const std::string> values) override {
    for (const std::string& value : values) {
      put_start_tag(name);
      put_escaped(value);
      put_end_tag(name);
    }
  }

 private:
  void start_line() {
    if (std::exchange(in_start_tag_, false)) put_pieces(out_, ">\n"sv);
    constexpr std::string_view spaces = "                ";
    const std::size_t indent = 2 * depth_;
    if (indent <= spaces.size()) return put_pieces(out_, spaces.substr(0, indent));
    std::fill_n(out_.claim(indent), indent, ' ');
  }

  void start_attribute(std::string_view name) { put_pieces(out_, " "sv, name, "=\""sv); }

  void put_start_tag(std::string_view name) {
    start_line();
    put_pieces(out_, "<"sv, name, ">"sv);
  }

  void put_end_tag(std::string_view name) { put_pieces(out_, "</"sv, name, ">\n"sv); }

  void put_escaped(std::string_view value) {
    const auto is_plain = [](char c) { return c > '\'' && c != '<' && c != '>'; };
    if (std::ranges::all_of(value, is_plain)) return put_pieces(out_, value);
    for (const char c : value) {
      switch (c) {
        case '<': out_.append("&lt;"); break;
        case '>': out_.append("&gt;"); break;
        case '&': out_.append("&amp;"); break;
        case '"': out_.append("&quot;"); break;
        case '\'': out_.append("&apos;"); break;
        // A parser would change these.
        case '\t': out_.append("&#9;"); break;
        case '\n': out_.append("&#10;"); break;
        case '\r': out_.append("&#13;"); break;
        default: out_.put(c);
      }
    }
  }

  Output& out_;
  std::vector<std::string_view> open_;
  std::size_t depth_ = 0;
  bool in_start_tag_ = false;
};

}  // namespace

std::unique_ptr<TreeWriter> make_xml_tree_writer(Output& out) {
  return std::make_unique<XmlTreeWriter>(out);
}

}  // namespace bloat::trace
