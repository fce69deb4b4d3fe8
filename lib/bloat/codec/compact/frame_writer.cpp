#include "bloat/codec/compact/frame_writer.hpp"

#include "bloat/vocabulary/options.hpp"
#include "bloat/vocabulary/value_text.hpp"

namespace bloat::compact {
namespace {

class MemberWriter {
 public:
  explicit MemberWriter(ItemWriter& items) : items_(items) {}

  void member(std::string_view name, const auto& value, bool written = true) {
    if (!written) return;
    items_.key(name);
    put(value);
  }

  template <class T>
  void group(std::string_view name, T selector, T choice, auto body) {
    if (selector != choice) return;
    items_.key(name);
    items_.begin_map();
    body();
    items_.close();
  }

  void group(std::string_view name, const auto& optional, auto body) {
    group(name, optional.has_value(), true, body);
  }

  void groups(std::string_view name, const auto& list, auto body) {
    if (list.empty()) return;
    items_.key(name);
    items_.begin_list();
    for (const auto& entry : list) {
      items_.begin_map();
      body(entry);
      items_.close();
    }
    items_.close();
  }

 private:
  void put(bool flag) { items_.flag(flag); }
  void put(vocabulary::Fragmenting df) { put(df == vocabulary::Fragmenting::dont); }
  void put(vocabulary::Number auto number) { items_.number(vocabulary::number_of(number)); }
  void put(const vocabulary::TypeOfService& tos) { put(tos.octet()); }
  void put(const vocabulary::TcpControl& control) { put(control.bits()); }
  void put(Layer layer) { items_.text(word_for(layer)); }
  void put(Bytes octets) { items_.octets(octets); }
  void put(const vocabulary::Hex& octets) { put(Bytes(octets.data(), octets.size())); }

  template <class T>
  void put(const std::optional<T>& value) {
    if (value) put(*value);
  }

  void put(const Address auto& address) {
    std::array<char, sizeof "00:00:00:00:00:00" + vocabulary::format_slack> text;
    items_.text({text.data(), vocabulary::format_value(address, text.data())});
  }

  void put(const Options auto& options) {
    std::array<std::uint8_t, vocabulary::max_option_octets> area;
    WriteCursor out(area);
    assemble_options(options, out);
    items_.octets(out.written());
  }

  ItemWriter& items_;
};

}  // namespace

OpenFrame::OpenFrame(ItemWriter& items, Framing framing, const Head* head) : items_(items) {
  items_.start(framing);
  items_.begin_map();
  MemberWriter members(items_);
  members.member(version_name, version);
  if (head != nullptr) walk_head(members, *head);
}

Bytes OpenFrame::finish(const Part& part) && {
  MemberWriter members(items_);
  walk_part(members, part);
  items_.close();
  return items_.written();
}

}  // namespace bloat::compact
