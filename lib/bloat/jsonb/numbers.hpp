// Numbers between their text and binary forms, without rounding.
#pragma once

#include <optional>
#include <string>

#include "bloat/jsonb/token.hpp"
#include "bloat/stream/big_endian.hpp"

namespace bloat::jsonb {

enum class NumberSyntax : std::uint8_t { invalid, integer, real };
NumberSyntax number_syntax(std::string_view text);

/// The double nearest to a JSON number, or nothing if converting would lose digits. It loses none
/// if the double prints as the number again, in its shortest form or at the number's precision.
std::optional<double> lossless_double(std::string_view number);

constexpr Bytes without_leading_zeros(Bytes magnitude) {
  while (!magnitude.empty() && magnitude.front() == 0) magnitude = magnitude.subspan(1);
  return magnitude;
}

// Big-endian magnitudes and their decimal digits. Both take quadratic time.
std::string magnitude_to_digits(Bytes magnitude);
Buffer digits_to_magnitude(std::string_view digits);

/// The double that equals a binary float, or that prints as a decimal one. NaN and the
/// infinities convert too.
std::optional<double> float_to_double(FloatFormat format, Bytes octets);

/// Every digit of a float as a JSON number; nothing for NaN and the infinities.
std::optional<std::string> float_to_text(FloatFormat format, Bytes octets);

}  // namespace bloat::jsonb
