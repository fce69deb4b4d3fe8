// The terms in which the vocabulary is written.
//
// Each part of a datagram is a struct with a function walk(visitor, self), which names its elements
// and attributes in the DTD's order. `self` is const for a visitor that writes, and is filled in by
// one that reads. A member's type gives the attribute's range and spelling (values.hpp).
//
// A visitor offers:
//
//   leaf(name, attributes...)          An element that the DTD declares EMPTY.
//   parent(name, body, attributes...)  Any other element; body() walks what is inside.
//   repeat(list)                       Any number of parts, each a struct or a variant of structs.
//   maybe(optional)                    One part or none.
//   require(condition, fault)          A rule for the element just visited.
//   require_length(stated, actual)     The same for its `length` attribute.
//
// WritingVisitor supplies the last four to those that write.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <type_traits>
#include <variant>

namespace bloat::vocabulary {

/// A string that can be a template argument, so that markup is put together at compile time.
template <std::size_t N>
struct Literal {
  constexpr Literal() = default;
  constexpr Literal(const char (&text)[N]) { std::copy_n(text, N, chars); }
  [[nodiscard]] constexpr std::string_view view() const { return {chars, N - 1}; }

  char chars[N]{};
};

template <std::size_t N, std::size_t M>
constexpr Literal<N + M - 1> operator+(const Literal<N>& left, const Literal<M>& right) {
  Literal<N + M - 1> joined;
  std::copy_n(right.chars, M, std::copy_n(left.chars, N - 1, joined.chars));
  return joined;
}

/// An element's name, written "ttl"_name.
template <Literal Text>
struct Name {
  static constexpr auto literal = Text;
  static constexpr std::string_view text = literal.view();
};

template <Literal Text>
constexpr Name<Text> operator""_name() {
  return {};
}

enum class Presence : std::uint8_t {
  required,
  implied,  ///< Left out when it is zero or an empty optional.
  fixed,    ///< Always written, but may be left out by others.
};

/// The only value that an attribute can have.
template <std::uint32_t Value>
struct Constant {
  static constexpr std::uint32_t value = Value;
};

template <Literal Text, Presence Rule, class T>
struct Attribute {
  static constexpr Name<Text> name{};
  static constexpr Presence presence = Rule;

  /// Whether a writer writes it.
  [[nodiscard]] constexpr bool is_present() const {
    if constexpr (Rule == Presence::implied) return static_cast<bool>(value);
    return true;
  }

  T value;  ///< A reference to a member, or a Constant.
};

template <Literal Text, class T>
constexpr Attribute<Text, Presence::required, T> required(T&& value) {
  return {std::forward<T>(value)};
}

template <Literal Text, class T>
constexpr Attribute<Text, Presence::implied, T&> implied(T& value) {
  return {value};
}

template <Literal Text, std::uint32_t Value>
constexpr Attribute<Text, Presence::fixed, Constant<Value>> fixed() {
  return {};
}

template <class T>
inline constexpr bool is_variant = false;
template <class... Alternatives>
inline constexpr bool is_variant<std::variant<Alternatives...>> = true;

/// Walks a part, or the alternative that a variant of parts holds.
template <class Visitor, class Part>
void walk(Visitor& visitor, Part& part) {
  if constexpr (is_variant<std::remove_const_t<Part>>) {
    std::visit([&visitor](auto& alternative) { walk(visitor, alternative); }, part);
  } else {
    Part::walk(visitor, part);
  }
}

/// For readers: calls attempt(std::type_identity<T>) for each struct T that `Part` can be, until
/// one call returns true. T::name is the name of T's element.
template <class Part, class Attempt>
bool any_alternative(Attempt attempt) {
  if constexpr (is_variant<Part>) {
    return [&]<class... Alternatives>(std::type_identity<std::variant<Alternatives...>>) {
      return (attempt(std::type_identity<Alternatives>()) || ...);
    }(std::type_identity<Part>());
  } else {
    return attempt(std::type_identity<Part>());
  }
}

/// For readers: adds a new T to a list of T, or of a variant with T, and returns it.
template <class T, class List>
T& add_part(List& list) {
  if constexpr (is_variant<typename List::value_type>) {
    return std::get<T>(list.emplace_back(std::in_place_type<T>));
  } else {
    return list.emplace_back();
  }
}

template <class Derived>
struct WritingVisitor {
  void repeat(const auto& list) {
    for (const auto& part : list) walk(static_cast<Derived&>(*this), part);
  }
  void maybe(const auto& optional) {
    if (optional) walk(static_cast<Derived&>(*this), *optional);
  }
  static void require(bool /*condition*/, std::string_view /*fault*/) {}
  static void require_length(std::size_t /*stated*/, std::size_t /*actual*/) {}
};

}  // namespace bloat::vocabulary
