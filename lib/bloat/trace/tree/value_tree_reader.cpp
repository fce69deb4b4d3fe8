#include "bloat/trace/tree/value_tree_reader.hpp"

#include <fmt/core.h>

#include "bloat/base/text.hpp"
#include "bloat/hessian/reader.hpp"
#include "bloat/jsonb/reader.hpp"
#include "bloat/trace/tree/base64_text.hpp"
#include "bloat/trace/tree/tree_writer.hpp"

namespace bloat::trace {
namespace {

using xml::Element;

constexpr Limits value_limits{
    .depth = max_record_depth, .value_size = 2 * max_frame_size, .table_size = 1 << 20};

/// A token of JSON or Hessian, as far as a tree needs it. A key counts as a scalar.
enum class Piece : std::uint8_t { object, list, scalar, null, close, end, error, other };

Piece next_piece(jsonb::Reader& reader, std::string& text) {
  using jsonb::Kind;
  const jsonb::Token& token = reader.next();
  switch (token.kind) {
    case Kind::object: return Piece::object;
    case Kind::array: return Piece::list;
    case Kind::null: return Piece::null;
    case Kind::close: return Piece::close;
    case Kind::end: return Piece::end;
    case Kind::error: return Piece::error;
    case Kind::boolean:
    case Kind::integer: text = (token.negative ? "-" : "") + std::to_string(token.magnitude); break;
    case Kind::real: text = fmt::format("{}", token.real); break;
    case Kind::data: append_base64(text, token.octets); break;
    case Kind::key:
    case Kind::number:
    case Kind::string: text = token.text; break;
    default: return Piece::other;
  }
  return Piece::scalar;
}

Piece next_piece(hessian::Reader& reader, std::string& text) {
  using hessian::Kind;
  const hessian::Token& token = reader.next();
  switch (token.kind) {
    case Kind::map: return Piece::object;
    case Kind::list: return Piece::list;
    case Kind::null: return Piece::null;
    case Kind::close: return Piece::close;
    case Kind::end: return Piece::end;
    case Kind::error: return Piece::error;
    case Kind::boolean:
    case Kind::int32:
    case Kind::int64: text = std::to_string(token.number); break;
    case Kind::binary: append_base64(text, token.octets); break;
    case Kind::string: text = token.text; break;
    default: return Piece::other;
  }
  return Piece::scalar;
}

/// The members that stand for elements with text, not for attributes.
bool holds_text(std::string_view name) {
  return name == "payload" || name == "trailer" || name == "extensions" || name == "head" ||
         name == "content" || name == "comment";
}

template <class Reader>
class TreeBuilder {
 public:
  explicit TreeBuilder(Reader& reader) : reader_(reader) {}

  Result<void> read_all(Intake& intake, const TreeHandler& handle) {
    bool is_in_array = false;  // `jq -s` puts the objects into one.
    for (std::string unused;; unused.clear()) {
      size_ = 0;
      const Piece piece = next(unused);
      if (piece == Piece::end) return {};
      if (piece == (is_in_array ? Piece::close : Piece::list)) {
        is_in_array = !is_in_array;
        continue;
      }
      const Error start = reader_.error_here({});
      Element tree{.name = "packet", .line = start.line.value_or(0)};
      if (piece != Piece::object) refuse(piece, "an object for each packet");
      if (error_ || !read_object(tree)) return placed_error(intake);
      const auto done = handle(tree);
      if (done) continue;
      return done.error().line ? done.error() : Error{done.error().cause, start.offset, start.line};
    }
  }

 private:
  Error placed_error(Intake& intake) const {
    const Error error = error_.value_or(Error{});
    if (!reader_.truncated()) return intake.in_packet(error);
    return {intake.cut_off().cause, error.offset, error.line};
  }

  Piece next(std::string& text) {
    const Piece piece = next_piece(reader_, text);
    size_ += 2 * sizeof(Element) + text.size();
    if (size_ <= max_record_size) return piece;
    fail(fmt::format("a record passes the limit of {} octets", max_record_size));
    return Piece::error;
  }

  bool fail(std::string cause) {
    if (!error_) error_ = reader_.error_here(std::move(cause));
    return false;
  }

  bool refuse(Piece piece, std::string_view wanted) {
    if (piece == Piece::error && !error_) error_ = reader_.error();
    return fail(fmt::format("expected {}", wanted));
  }

  bool has_room(const Element& element) {
    constexpr std::size_t max_members = 4096;
    return element.attributes.size() + element.children.size() < max_members ||
           fail(fmt::format("an object or a list has more than {} members", max_members));
  }

  Element& add_child(Element& parent, std::string name, std::string text = {}) {
    Element& child = parent.children.emplace_back();
    child.name = std::move(name);
    child.text = std::move(text);
    child.line = reader_.error_here({}).line.value_or(0);
    return child;
  }

  bool read_object(Element& element) {
    for (;;) {
      std::string name;
      const Piece key = next(name);
      if (key == Piece::close) return true;
      if (key != Piece::scalar) return refuse(key, "a member's name");
      if (!has_room(element)) return false;
      std::ranges::replace(name, '_', '.');
      if (!read_member(element, std::move(name))) return false;
    }
  }

  bool read_member(Element& element, std::string name) {
    std::string text;
    const Piece value = next(text);
    if (value == Piece::null) return true;
    if (value == Piece::object) return read_object(add_child(element, std::move(name)));
    if (value == Piece::list) {
      const bool is_inline = name == items_key || holds_text(name);
      return is_inline ? read_list(element, name) : read_list(add_child(element, name), item_name);
    }
    if (value != Piece::scalar) return refuse(value, "a number, a string, an object or a list");
    if (holds_text(name)) {
      add_child(element, std::move(name), std::move(text));
    } else if (name == element_key) {
      element.name = printable(text);
    } else if (element.attribute(name) != nullptr) {
      return fail(fmt::format("\"{}\" is given twice", printable(name)));
    } else {
      element.attributes.push_back({std::move(name), std::move(text)});
    }
    return true;
  }

  bool read_list(Element& element, std::string_view name) {
    for (;;) {
      std::string text;
      const Piece item = next(text);
      if (item == Piece::close) return true;
      if (item != Piece::scalar && item != Piece::object)
        return refuse(item, "a string or an object");
      if (!has_room(element)) return false;
      Element& child = add_child(element, printable(name), std::move(text));
      if (item == Piece::object && !read_object(child)) return false;
    }
  }

  Reader& reader_;
  std::size_t size_ = 0;
  std::optional<Error> error_;
};

}  // namespace

Result<void> read_json_trees(Input input, jsonb::Dialect dialect, Intake& intake,
                             const TreeHandler& handle) {
  jsonb::Reader reader(std::move(input), {.dialect = dialect, .limits = value_limits});
  return TreeBuilder(reader).read_all(intake, handle);
}

Result<void> read_hessian_trees(Input input, Intake& intake, const TreeHandler& handle) {
  hessian::Reader reader(std::move(input), value_limits);
  return TreeBuilder(reader).read_all(intake, handle);
}

}  // namespace bloat::trace
