#include "bloat/codec/compact/canonical_reader.hpp"

#include "bloat/codec/compact/head.hpp"
#include "bloat/codec/compact/item_values.hpp"
#include "bloat/hessian/bytecodes.hpp"
#include "bloat/jsonb/tags.hpp"

namespace bloat::compact {
namespace {

/// A member's name and its JSON-C code, both known at compile time.
struct MemberName {
  consteval MemberName(const auto& name)
      : text(name), code(std::ranges::find(member_names, text) - member_names.begin()) {}

  std::string_view text;
  std::uint8_t code;
};

/// The visitor of frame.hpp. After unexpected octets it drops the rest, so all later steps fail.
template <Framing Syntax>
class CanonicalMembers {
 public:
  explicit CanonicalMembers(Bytes frame) : rest_(frame) {}
  [[nodiscard]] bool ok() const { return ok_; }

  void map(auto body) {
    require(take(is_hessian ? 'H' : '{'));
    body();
    require(take(is_hessian ? 'Z' : '}'));
  }

  void member(MemberName name, auto& value, bool /*written*/ = true) {
    if (take_key(name)) require(read_item(is_hessian ? hessian_item() : json_item(), value));
  }

  template <class T>
  void group(MemberName name, T& selector, T choice, auto body) {
    if (!take_key(name)) return;
    require(std::exchange(selector, choice) == T{});
    map(body);
    take_separator();
  }

  void group(MemberName name, auto& optional, auto body) {
    if (!take_key(name)) return;
    optional.emplace();
    map(body);
    take_separator();
  }

  void groups(MemberName name, auto& list, auto body) {
    if (!take_key(name)) return;
    require(take(is_hessian ? 'W' : '['));
    while (ok_ && !take(is_hessian ? 'Z' : ']')) {
      if (list.size() == list.capacity()) return require(false);
      map([&, &entry = list.emplace_back()] { body(entry); });
      take_separator();
    }
    take_separator();
  }

 private:
  static constexpr bool is_hessian = Syntax == Framing::hessian;

  void require(bool condition) {
    if (condition) return;
    ok_ = false;
    rest_ = {};
  }

  bool take(std::uint8_t octet) {
    if (rest_.empty() || rest_[0] != octet) return false;
    rest_ = rest_.subspan(1);
    return true;
  }

  Bytes take_octets(std::size_t count) {
    require(count <= rest_.size());
    if (!ok_) return {};
    return std::exchange(rest_, rest_.subspan(count)).first(count);
  }

  std::uint64_t take_number(std::size_t size) {
    std::uint64_t number = 0;
    for (const std::uint8_t octet : take_octets(size)) number = number << 8 | octet;
    return number;
  }

  /// In JSON-B and JSON-C a comma follows a map or a list, unless that is the last of its parent.
  void take_separator() {
    if (is_hessian) return;
    const bool has_comma = take(',');
    require(!rest_.empty() && has_comma != (rest_[0] == '}' || rest_[0] == ']'));
  }

  bool take_key(MemberName name) {
    const std::string_view text = Syntax == Framing::json_c ? "" : name.text;
    const std::size_t start = is_hessian ? 1 : 2;
    if (rest_.size() < start + text.size()) return false;
    const bool has_start = is_hessian ? rest_[0] == text.size()
                           : Syntax == Framing::json_b
                               ? rest_[0] == jsonb::tag::string && rest_[1] == text.size()
                               : rest_[0] == jsonb::tag::code && rest_[1] == name.code;
    if (!has_start || std::memcmp(rest_.data() + start, text.data(), text.size()) != 0)
      return false;
    rest_ = rest_.subspan(start + text.size());
    return true;
  }

  // Text is not checked here, since read_item() takes only addresses and words in ASCII.

  Item hessian_item() {
    using hessian::Op;
    const hessian::Bytecode& form = hessian::bytecodes[take_number(1)];
    if (form.is_signed && !rest_.empty() && rest_[0] >= 0x80) return {};
    const std::uint64_t number = form.base + take_number(form.size);  // If negative, out of range.
    switch (form.op) {
      case Op::int32:
      case Op::int64: return {Item::Kind::number, number};
      case Op::boolean: return {Item::Kind::flag, number};
      case Op::string: return {Item::Kind::text, 0, take_octets(number)};
      case Op::binary: return {Item::Kind::octets, 0, take_octets(number)};
      default: return {};
    }
  }

  Item json_item() {
    namespace tag = jsonb::tag;
    const std::uint8_t first = take_number(1);
    if (first == tag::true_value) return {Item::Kind::flag, 1};
    const std::uint64_t number = take_number(tag::number_size(first));
    if (tag::family(first) == tag::positive) return {Item::Kind::number, number};
    if (first == tag::string) return {Item::Kind::text, 0, take_octets(number)};
    const bool is_data = tag::family(first) == tag::data && number <= max_packet_size;
    return is_data ? Item{Item::Kind::octets, 0, take_octets(number)} : Item{};
  }

  Bytes rest_;
  bool ok_ = true;
};

/// Flattened, so that each comparison is with a constant and the position stays in registers.
template <Framing Syntax>
[[gnu::flatten]] bool read_members(Bytes frame, Head& head, Part& part) {
  CanonicalMembers<Syntax> members(frame);
  std::uint32_t its_version = 0;
  members.map([&] {
    members.member(version_name, its_version);
    walk_head(members, head);
    walk_part(members, part);
  });
  return members.ok() && its_version == version;
}

/// What follows the reference to the dictionary, or nothing if the frame does not begin with one.
Bytes behind_dictionary(Bytes frame) {
  const Bytes identifier = dictionary().identifier();
  ReadCursor in(frame);
  const bool is_ours = in.read<std::uint8_t>() == jsonb::tag::dictionary_hash &&
                       in.read<std::uint32_t>() == 0 &&
                       in.read<std::uint8_t>() == identifier.size() &&
                       as_text(in.take(identifier.size())) == as_text(identifier);
  return is_ours ? in.rest() : Bytes();
}

}  // namespace

bool read_canonical(Bytes frame, Framing framing, Head& head, Part& part) {
  clear(head);
  part = {};
  if (framing == Framing::hessian) return read_members<Framing::hessian>(frame, head, part);
  if (framing == Framing::json_b) return read_members<Framing::json_b>(frame, head, part);
  return read_members<Framing::json_c>(behind_dictionary(frame), head, part);
}

}  // namespace bloat::compact
