// JSON-D's floats and the bignums: the code that needs arbitrary-precision integers.
#include <boost/multiprecision/cpp_int.hpp>
#include <cmath>

#include "bloat/jsonb/numbers.hpp"

namespace bloat::jsonb {
namespace {

using WideInteger = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                                  boost::multiprecision::et_off>;

WideInteger to_wide_integer(Bytes magnitude) {
  WideInteger number;
  if (!magnitude.empty()) import_bits(number, magnitude.begin(), magnitude.end(), 8);
  return number;
}

/// coefficient * (10 or 2) ^ exponent, unless it is `special`.
struct UnpackedFloat {
  bool negative = false;
  bool decimal = false;
  WideInteger coefficient = 0;
  int exponent = 0;
  std::optional<double> special = {};  // NaN or infinity.
};

WideInteger low_bits(const WideInteger& number, int count) {
  return number & ((WideInteger(1) << count) - 1);
}

int bit_field(const WideInteger& number, int lowest, int count) {
  return low_bits(number >> lowest, count).convert_to<int>();
}

/// Only Intel's format stores the bit before the point.
UnpackedFloat unpack_binary(Bytes octets, int exponent_bits, bool stores_leading_bit = false) {
  const WideInteger bits = to_wide_integer(octets);
  const int stored_bits = 8 * static_cast<int>(octets.size()) - 1 - exponent_bits;
  const int fraction_bits = stored_bits - (stores_leading_bit ? 1 : 0);
  const int biased = bit_field(bits, stored_bits, exponent_bits);
  const int all_ones = (1 << exponent_bits) - 1;

  UnpackedFloat number{.negative = octets.front() >= 0x80};
  if (biased == all_ones) number.special = low_bits(bits, fraction_bits) == 0 ? INFINITY : NAN;
  number.coefficient = low_bits(bits, stored_bits);
  if (biased != 0 && !stores_leading_bit) bit_set(number.coefficient, fraction_bits);
  number.exponent = std::max(biased, 1) - all_ones / 2 - fraction_bits;
  return number;
}

/// IEEE 754-2008, section 3.5.2, with a binary coefficient.
UnpackedFloat unpack_decimal(Bytes octets, int exponent_bits, int bias, unsigned digits) {
  const WideInteger bits = to_wide_integer(octets);
  const int combination = octets.front() >> 2 & 0x1f;
  // After two leading ones the exponent starts later, and the coefficient has an implied 100.
  const bool large = combination >= 0x18;
  const int stored_bits = 8 * static_cast<int>(octets.size()) - exponent_bits - (large ? 3 : 1);

  UnpackedFloat number{.negative = octets.front() >= 0x80, .decimal = true};
  if (combination >= 0x1e) number.special = combination == 0x1e ? INFINITY : NAN;
  number.coefficient = low_bits(bits, stored_bits);
  if (large) bit_set(number.coefficient, stored_bits + 2);
  if (number.coefficient >= pow(WideInteger(10), digits)) number.coefficient = 0;
  number.exponent = bit_field(bits, stored_bits, exponent_bits) - bias;
  return number;
}

UnpackedFloat unpack(FloatFormat format, Bytes octets) {
  switch (format) {
    case FloatFormat::binary16: return unpack_binary(octets, 5);
    case FloatFormat::binary32: return unpack_binary(octets, 8);
    case FloatFormat::binary128: return unpack_binary(octets, 15);
    case FloatFormat::intel80: return unpack_binary(octets, 15, true);
    case FloatFormat::decimal32: return unpack_decimal(octets, 8, 101, 7);
    case FloatFormat::decimal64: return unpack_decimal(octets, 10, 398, 16);
    default: return unpack_decimal(octets, 14, 6176, 34);
  }
}

void drop_trailing_zero_bits(UnpackedFloat& number) {
  if (number.coefficient == 0) {
    number.exponent = 0;
    return;
  }
  const unsigned zeros = lsb(number.coefficient);
  number.coefficient >>= zeros;
  number.exponent += static_cast<int>(zeros);
}

/// 2^-n is 5^n * 10^-n, so every binary float has a finite decimal form.
void make_decimal(UnpackedFloat& number) {
  drop_trailing_zero_bits(number);
  if (number.exponent < 0) {
    number.coefficient *= pow(WideInteger(5), static_cast<unsigned>(-number.exponent));
  } else {
    number.coefficient <<= std::exchange(number.exponent, 0);
  }
}

std::string to_json_number(UnpackedFloat number) {
  if (!number.decimal) make_decimal(number);
  std::string text = number.coefficient.str();
  const auto places = static_cast<std::size_t>(-number.exponent);
  if (number.exponent == 0) {
    text += ".0";
  } else if (number.exponent < 0 && places < text.size() + 6) {
    if (places >= text.size()) text.insert(0, places + 1 - text.size(), '0');
    text.insert(text.size() - places, ".");
  } else {
    text += "e" + std::to_string(number.exponent);
  }
  if (number.negative) text.insert(text.begin(), '-');
  return text;
}

}  // namespace

std::optional<double> float_to_double(FloatFormat format, Bytes octets) {
  UnpackedFloat number = unpack(format, octets);
  const double sign = number.negative ? -1 : 1;
  if (number.special) return sign * *number.special;
  if (number.decimal) return lossless_double(to_json_number(number));

  drop_trailing_zero_bits(number);
  if (number.coefficient >> std::numeric_limits<double>::digits != 0) return std::nullopt;
  const auto coefficient = static_cast<double>(number.coefficient.convert_to<std::uint64_t>());
  const double value = std::ldexp(coefficient, number.exponent);
  // Scaling back shows whether the exponent was out of range.
  if (std::ldexp(value, -number.exponent) != coefficient) return std::nullopt;
  return sign * value;
}

std::optional<std::string> float_to_text(FloatFormat format, Bytes octets) {
  const UnpackedFloat number = unpack(format, octets);
  if (number.special) return std::nullopt;
  return to_json_number(number);
}

std::string magnitude_to_digits(Bytes magnitude) { return to_wide_integer(magnitude).str(); }

Buffer digits_to_magnitude(std::string_view digits) {
  Buffer magnitude;
  export_bits(WideInteger(std::string(digits)), std::back_inserter(magnitude), 8);
  return magnitude;
}

}  // namespace bloat::jsonb
