// The types of attribute values. value_text.hpp turns them into text and back.
#pragma once

#include <array>
#include <boost/container/static_vector.hpp>
#include <concepts>
#include <cstdint>
#include <limits>
#include <string_view>

#include "bloat/base/address.hpp"
#include "bloat/packet/protocol.hpp"

namespace bloat::vocabulary {

template <class T, std::size_t Capacity>
using List = boost::container::static_vector<T, Capacity>;

/// Octets that are written in hex.
using Hex = List<std::uint8_t, 64>;

/// A number with fewer bits than any built-in type.
template <std::uint16_t Max>
struct UpTo {
  static constexpr std::uint16_t max = Max;
  explicit operator bool() const { return value != 0; }

  std::uint16_t value = 0;
};

/// A size of the canonical text.
struct Length {
  std::uint32_t value = 0;
};

/// A checksum of the canonical text.
struct Checksum {
  std::uint16_t value = 0;
  std::uint8_t digits = 1;  ///< At least this many are written.
};

/// The zeros that make a header's text a whole number of words.
struct Padding {
  std::uint8_t zeros = 0;
};

// Enumerations are written as words, which words() lists by value.

enum class Precedence : std::uint8_t {};
constexpr auto words(Precedence /*any*/) {
  return std::to_array<std::string_view>({"Routine", "Priority", "Immediate", "Flash",
                                          "FlashOverride", "CRITIC", "InternetworkControl",
                                          "NetworkControl"});
}

enum class Delay : std::uint8_t { normal, low };
constexpr auto words(Delay /*any*/) { return std::to_array<std::string_view>({"normal", "low"}); }

enum class ServiceLevel : std::uint8_t { normal, high };
constexpr auto words(ServiceLevel /*any*/) {
  return std::to_array<std::string_view>({"normal", "high"});
}

enum class Fragmenting : std::uint8_t { may, dont };
constexpr auto words(Fragmenting /*any*/) {
  return std::to_array<std::string_view>({"may", "dont"});
}

enum class MoreFragments : std::uint8_t { last, more };
constexpr auto words(MoreFragments /*any*/) {
  return std::to_array<std::string_view>({"last", "more"});
}

enum class SecurityLevel : std::uint8_t {};
constexpr auto words(SecurityLevel /*any*/) {
  return std::to_array<std::string_view>({"Unclassified", "Confidential", "EFTO", "MMMM", "PROG",
                                          "Restricted", "Secret", "Top Secret", "Reserved"});
}

template <class T>
concept Word = requires(T value) {
  words(value);
};

/// A value that is written as a decimal number: an integer, a flag, a port, or a struct above.
template <class T>
concept Number = std::unsigned_integral<T> ||(std::is_enum_v<T> && !Word<T>) || requires {
  T{}.value + 1;
};

template <Number T>
constexpr std::uint32_t number_of(const T& number) {
  if constexpr (std::is_class_v<T>) {
    return number.value;
  } else {
    return static_cast<std::uint32_t>(number);
  }
}

template <Number T>
constexpr std::uint32_t max_of() {
  if constexpr (requires { T::max; }) {
    return T::max;
  } else if constexpr (std::is_class_v<T>) {
    return std::numeric_limits<decltype(T::value)>::max();
  } else if constexpr (std::is_enum_v<T>) {
    return std::numeric_limits<std::underlying_type_t<T>>::max();
  } else {
    return std::numeric_limits<T>::max();
  }
}

}  // namespace bloat::vocabulary
