// What writers and readers of canonical text share: the markup around a header and its payload, and
// how a checksum covers the text in which it stands.
#pragma once

#include "bloat/simd/base64.hpp"
#include "bloat/simd/checksum.hpp"
#include "bloat/vocabulary/datagram.hpp"

namespace bloat::xml {

/// Every datagram begins so. Lengths and checksums never count it.
inline constexpr vocabulary::Literal prolog =
    R"(<?xml version="1.0" encoding="UTF-8"?>)"
    R"(<!DOCTYPE ip PUBLIC "-//IETF//DTD BLOAT 1.0 IP//EN" "bloat.dtd">)";

template <class Name>
inline constexpr auto tag_start = vocabulary::Literal("<") + Name::literal;
template <class Name>
inline constexpr auto start_tag = tag_start<Name> + vocabulary::Literal(">");
template <class Name>
inline constexpr auto end_tag = vocabulary::Literal("</") + Name::literal
                                + vocabulary::Literal(">");
template <class Name>
inline constexpr auto attribute_start = vocabulary::Literal(" ") + Name::literal
                                        + vocabulary::Literal("=\"");

/// An ip, tcp or udp element is `opening`, the header, `middle`, base64 and `closing`.
template <class Header>
struct Envelope {
  static constexpr auto opening = start_tag<decltype(Header::root)>;
  static constexpr auto middle = start_tag<decltype(vocabulary::payload_name)>;
  static constexpr auto closing =
      end_tag<decltype(vocabulary::payload_name)> + end_tag<decltype(Header::root)>;

  /// The size of the element without its header, given that of the binary payload.
  static constexpr std::size_t size(std::size_t payload_octets) {
    return opening.view().size() + middle.view().size() + base64_size(payload_octets) +
           closing.view().size();
  }
};

/// The sum of `text` as if `checksum`, which is a part of it, were "0".
inline InternetChecksum sum_with_zero(std::string_view text, std::string_view checksum) {
  const auto start = static_cast<std::size_t>(checksum.data() - text.data());
  // The attribute's closing quote goes with the zero, which makes a whole word.
  return InternetChecksum()
      .add(as_octets(text.substr(0, start)))
      .add_word('0' << 8 | '"')
      .add(as_octets(text.substr(start + checksum.size() + 1)));
}

/// Without the whitespace and NULs that may follow a root element.
constexpr std::string_view without_filler(std::string_view text) {
  const auto is_filler = [](char c) {
    return c == ' ' || c == '\0' || c == '\n' || c == '\r' || c == '\t';
  };
  while (!text.empty() && is_filler(text.back())) text.remove_suffix(1);
  return text;
}

}  // namespace bloat::xml
