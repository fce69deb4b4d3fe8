#include "bloat/codec/compact/frame_reader.hpp"

#include <fmt/core.h>

#include "bloat/base/text.hpp"
#include "bloat/codec/compact/canonical_reader.hpp"
#include "bloat/codec/compact/head.hpp"
#include "bloat/codec/compact/item_values.hpp"
#include "bloat/jsonb/tags.hpp"

namespace bloat::compact {
namespace {

/// Each walk of a map takes the members that come in the schema's order, and the map is walked
/// again until it ends, so any order is read. After a failure, the item stays an error.
class MemberReader {
 public:
  MemberReader(ItemReader& items, Bytes frame, Buffer& spare, Error& error)
      : items_(items), frame_(frame), spare_(spare), error_(error) {
    advance();
  }

  [[nodiscard]] Outcome outcome() const { return outcome_; }

  /// Stops at the map's end, so that nothing is read after the outermost one.
  void map(auto body) {
    if (!expect(Kind::map, "a map")) return;
    const Level outer = std::exchange(level_, {});
    advance();
    while (item_.kind == Kind::text) {
      const std::uint32_t seen = level_.seen;
      level_.next = 1;
      body();
      if (item_.kind == Kind::text && level_.seen == seen) {
        fail(fmt::format("the member '{}' is unknown or repeated", printable(text(), 40)));
      }
    }
    expect(Kind::close, "the name of a member");
    level_ = outer;
  }

  void member(std::string_view name, auto& value, bool /*written*/ = true) {
    if (!take_key(name)) return;
    if (!get(value)) fail(fmt::format("'{}' has the wrong type or is out of range", name));
    advance();
  }

  template <class T>
  void group(std::string_view name, T& selector, T choice, auto body) {
    if (!take_key(name)) return;
    if (selector != T{}) return fail(fmt::format("'{}' contradicts an earlier member", name));
    selector = choice;
    map(body);
    advance();
  }

  void group(std::string_view name, auto& optional, auto body) {
    if (!take_key(name)) return;
    optional.emplace();
    map(body);
    advance();
  }

  void groups(std::string_view name, auto& list, auto body) {
    if (!take_key(name) || !expect(Kind::list, "a list")) return;
    for (advance(); item_.kind != Kind::close && item_.kind != Kind::error; advance()) {
      if (list.size() == list.capacity()) {
        return fail(fmt::format("'{}' has more than {} entries", name, list.capacity()));
      }
      map([&, &entry = list.emplace_back()] { body(entry); });
    }
    advance();
  }

  void fail(std::string cause) {
    if (outcome_ != Outcome::ok) return;
    outcome_ = Outcome::malformed;
    error_ = items_.error_here(std::move(cause));
    item_.kind = Kind::error;
  }

 private:
  using Kind = Item::Kind;

  /// The members of a map, one bit each in the schema's order.
  struct Level {
    std::uint32_t seen = 0;
    std::uint32_t next = 1;
  };

  void advance() {
    if (outcome_ != Outcome::ok) return;
    items_.next(item_);
    if (item_.kind != Kind::error) return;
    outcome_ = items_.truncated() ? Outcome::truncated : Outcome::malformed;
    error_ = items_.error();
  }

  bool expect(Kind kind, std::string_view wanted) {
    if (item_.kind != kind) fail(fmt::format("expected {}", wanted));
    return item_.kind == kind;
  }

  bool take_key(std::string_view name) {
    const std::uint32_t bit = std::exchange(level_.next, level_.next << 1);
    if (item_.kind != Kind::text || text() != name || (level_.seen & bit) != 0) return false;
    level_.seen |= bit;
    advance();
    return true;
  }

  [[nodiscard]] std::string_view text() const { return as_text(item_.octets); }

  bool get(auto& value) const { return read_item(item_, value); }

  bool get(Bytes& octets) {
    if (!read_item(item_, octets)) return false;
    const bool in_frame = !std::less()(octets.data(), frame_.data()) &&
                          std::less()(octets.data(), frame_.data() + frame_.size());
    if (!in_frame) {  // It came in chunks, which were joined where the next item may go.
      spare_.assign(octets.begin(), octets.end());
      octets = spare_;
    }
    return true;
  }

  ItemReader& items_;
  Bytes frame_;
  Buffer& spare_;
  Error& error_;
  Item item_;
  Level level_;
  Outcome outcome_ = Outcome::ok;
};

/// The rule that the members break together, if any.
std::optional<std::string_view> contradiction(const Head& head, const Part& part) {
  const vocabulary::Datagram& datagram = head.datagram;
  if (!head.described &&
      (datagram.ip.ethernet || datagram.transport != vocabulary::Transport::none)) {
    return "'ethernet', 'tcp' and 'udp' need 'ip'";
  }
  if (int{head.described} + int{head.wrapped.has_value()} + int{part.offset != 0} != 1) {
    return "a frame has exactly one of 'ip', 'wrapped' and 'offset'";
  }
  if ((part.more || part.offset != 0) && !part.packet) return "a fragment needs 'packet'";
  return std::nullopt;
}

}  // namespace

std::optional<Framing> detect_framing(Bytes frame) {
  const auto begins = [&frame](std::string_view opening) {
    const std::string_view text = as_text(frame);
    return text.starts_with(opening) && text.substr(opening.size()).starts_with(version_name);
  };
  if (begins("H\x05")) return Framing::hessian;
  if (begins("{\x80\x05")) return Framing::json_b;
  constexpr std::size_t identifier_offset = 6;
  if (frame.size() > identifier_offset && frame[0] == jsonb::tag::dictionary_hash &&
      as_text(frame.subspan(identifier_offset)).starts_with(as_text(dictionary().identifier()))) {
    return Framing::json_c;
  }
  return std::nullopt;
}

Outcome FrameReader::read(Bytes frame, Framing framing, Head& head, Part& part) {
  const bool is_done = read_canonical(frame, framing, head, part) && !contradiction(head, part);
  return is_done ? Outcome::ok : read_general(frame, framing, head, part);
}

Outcome FrameReader::read_general(Bytes frame, Framing framing, Head& head, Part& part) {
  clear(head);
  part = {};
  items_.start(frame, framing);
  MemberReader members(items_, frame, joined_payload_, error_);
  std::uint32_t its_version = 0;
  members.map([&] {
    members.member(version_name, its_version);
    if (its_version != version) {
      members.fail(fmt::format("the frame is of version {}, and only {} is known here", its_version,
                               version));
    }
    walk_head(members, head);
    walk_part(members, part);
  });
  if (const auto fault = contradiction(head, part)) members.fail(std::string(*fault));
  return members.outcome();
}

}  // namespace bloat::compact
