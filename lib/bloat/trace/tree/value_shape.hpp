// In JSON and its binary relatives a frame's tree is flatter than in XML, so that queries are
// short:
//
//   - Each header is a member of the packet, under its protocol's name, and so is the payload.
//   - An element with one value is that value: "ttl":64. Its `binary` is "checksum_binary".
//   - Constants and padding, which say nothing of the packet, are left out.
#pragma once

#include "bloat/trace/frame/frame_fields.hpp"
#include "bloat/xml/element.hpp"

namespace bloat::trace {

template <class Attribute>
inline constexpr bool is_left_out =
    Attribute::presence == vocabulary::Presence::fixed ||
    std::same_as<std::remove_cvref_t<decltype(Attribute::value)>, vocabulary::Padding>;

template <class First, class... Others>
inline constexpr bool is_one_value = First::presence == vocabulary::Presence::required &&
                                     ((Others::presence == vocabulary::Presence::implied) && ...);

/// The name of a further attribute of an element that is one value.
template <class Name, class Attribute>
inline constexpr auto joined_name = Name::literal + vocabulary::Literal(".") +
                                    decltype(Attribute::name)::literal;

/// Gives a packet that was read from values the shape that it has in markup.
void restore_markup_shape(xml::Element& packet);

}  // namespace bloat::trace
