// read_item(item, value) gives a member of a frame the value of an item. It returns false if the
// item has the wrong type or is out of range.
#pragma once

#include "bloat/codec/compact/frame.hpp"
#include "bloat/codec/compact/items.hpp"
#include "bloat/vocabulary/options.hpp"
#include "bloat/vocabulary/value_text.hpp"

namespace bloat::compact {

inline bool is_number_up_to(const Item& item, std::uint32_t max) {
  return item.kind == Item::Kind::number && item.number <= max;
}

inline bool read_item(const Item& item, bool& flag) {
  flag = item.number != 0;
  return item.kind == Item::Kind::flag;
}

inline bool read_item(const Item& item, vocabulary::Fragmenting& df) {
  df = item.number != 0 ? vocabulary::Fragmenting::dont : vocabulary::Fragmenting::may;
  return item.kind == Item::Kind::flag;
}

template <vocabulary::Number T>
bool read_item(const Item& item, T& number) {
  if constexpr (std::is_class_v<T>) {
    number.value = item.number;
  } else {
    number = static_cast<T>(item.number);
  }
  return is_number_up_to(item, vocabulary::max_of<T>());
}

inline bool read_item(const Item& item, vocabulary::TypeOfService& tos) {
  tos = vocabulary::TypeOfService::from_octet(item.number);
  return is_number_up_to(item, UINT8_MAX);
}

inline bool read_item(const Item& item, vocabulary::TcpControl& control) {
  control = vocabulary::TcpControl::from_bits(item.number);
  return is_number_up_to(item, control.bits());
}

inline bool read_item(const Item& item, Layer& layer) {
  if (item.kind != Item::Kind::text) return false;
  layer = as_text(item.octets) == word_for(Layer::ip) ? Layer::ip : Layer::ethernet;
  return as_text(item.octets) == word_for(layer);
}

inline bool read_item(const Item& item, Bytes& octets) {
  octets = item.octets;
  return item.kind == Item::Kind::octets;
}

inline bool read_item(const Item& item, vocabulary::Hex& octets) {
  if (item.kind != Item::Kind::octets || item.octets.size() > octets.capacity()) return false;
  octets.assign(item.octets.begin(), item.octets.end());
  return true;
}

bool read_item(const Item& item, Address auto& address) {
  if (item.kind != Item::Kind::text || item.octets.empty()) return false;
  const std::string_view text = as_text(item.octets);
  return vocabulary::scan(text.begin(), text.end(), address) == text.end();
}

bool read_item(const Item& item, Options auto& options) {
  const Bytes area = item.octets;
  return item.kind == Item::Kind::octets && area.size() <= vocabulary::max_option_octets &&
         area.size() % 4 == 0 && describe_options(area, options);
}

template <class T>
bool read_item(const Item& item, std::optional<T>& value) {
  return read_item(item, value.emplace());
}

}  // namespace bloat::compact
