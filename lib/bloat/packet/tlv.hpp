// Lists of type, length and value, in which most protocols keep their options.
#pragma once

#include "bloat/packet/octet_view.hpp"

namespace bloat {

struct Tlv {
  std::uint32_t type = 0;
  OctetView value;
  std::size_t length = 0;  ///< Of the value, as stated. `value` is shorter if the list is cut.
};

struct TlvFormat {
  std::uint8_t type_bits = 8;
  std::uint8_t length_bits = 8;
  std::uint8_t length_unit = 1;
  bool length_counts_header = false;
  /// These two types have no length. One ends the list, and the other is padding.
  std::optional<std::uint32_t> end;
  std::optional<std::uint32_t> pad;

  /// Calls visit(Tlv) for each entry, also for one that is cut. False if `list` ends inside an
  /// entry, or a length is invalid.
  bool for_each(OctetView list, const auto& visit) const {
    const std::size_t header_size = (type_bits + length_bits) / 8;
    while (list.size() > 0) {
      const std::uint32_t first = list.u8(0) >> (8 - std::min<int>(type_bits, 8));
      if (first == end) return true;
      if (first == pad) {
        list = list.part(1);
        continue;
      }
      const Field32 header = list.unsigned_of(0, header_size);
      const std::size_t size = std::size_t{header.bits(0, length_bits)} * length_unit +
                               (length_counts_header ? 0 : header_size);
      if (!header.is_present || size < header_size) return false;
      const std::size_t length = size - header_size;
      visit(Tlv{header >> length_bits, list.part(header_size, length), length});
      if (size > list.size()) return false;
      list = list.part(size);
    }
    return true;
  }

  /// The value of the first entry of that type.
  [[nodiscard]] std::optional<OctetView> find(OctetView list, std::uint32_t type) const {
    std::optional<OctetView> found;
    for_each(list, [&](const Tlv& entry) {
      if (entry.type == type && !found) found = entry.value;
    });
    return found;
  }
};

}  // namespace bloat
