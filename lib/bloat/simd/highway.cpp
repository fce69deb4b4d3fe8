// Portable vector kernels. Highway compiles this file once for each instruction set.
//
// A vector holds one base64 group in each 32-bit lane. Input that does not end with a whole vector
// is finished by one that overlaps its predecessor, so nothing outside the buffers is touched.

#include <algorithm>
#include <cstring>

#include "bloat/simd/kernels.hpp"

// The tables below are for vectors of 16 to 64 octets. SSE4 has nothing that this code would use.
#define HWY_DISABLED_TARGETS (HWY_SSE4 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bloat/simd/highway.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#if HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128
HWY_BEFORE_NAMESPACE();
namespace bloat::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
constexpr hn::ScalableTag<std::uint8_t> d8;
constexpr hn::ScalableTag<std::int8_t> signed8;
constexpr hn::ScalableTag<std::uint16_t> d16;
constexpr hn::ScalableTag<std::uint32_t> d32;
using Octets = hn::Vec<decltype(d8)>;
using Words = hn::Vec<decltype(d32)>;
constexpr std::size_t width = hn::MaxLanes(d8);
constexpr std::size_t lanes = width / 4;

template <class T, std::size_t Size, class Rule>
constexpr std::array<T, Size> tabulate(Rule rule) {
  std::array<T, Size> table{};
  for (std::size_t i = 0; i < Size; ++i) table[i] = static_cast<T>(rule(static_cast<int>(i)));
  return table;
}

/// A 16-entry table, in each 16-octet block of a vector.
HWY_INLINE Octets block_table(const std::array<std::uint8_t, 16>& table) {
  alignas(16) const std::array<std::uint8_t, 16> aligned = table;
  return hn::LoadDup128(d8, aligned.data());
}

/// Encodes the `lanes` groups that begin `Skip` 32-bit lanes into `octets`.
template <std::size_t Skip>
HWY_INLINE Octets encode_vector(Octets octets) {
  // Give each block its twelve octets, then each lane its three, as a 24-bit number.
  static constexpr auto to_blocks = tabulate<std::int32_t, lanes>(
      [](int i) { return Skip + static_cast<std::size_t>(i / 4 * 3 + std::min(i % 4, 2)); });
  static constexpr auto to_lanes =
      tabulate<std::uint8_t, 16>([](int i) { return i / 4 * 3 + std::max(2 - i % 4, 0); });
  const Words blocks =
      hn::TableLookupLanes(hn::BitCast(d32, octets), hn::SetTableIndices(d32, to_blocks.data()));
  const Words bits =
      hn::BitCast(d32, hn::TableLookupBytes(hn::BitCast(d8, blocks), block_table(to_lanes)));
  const Words first_two = (hn::ShiftRight<18>(bits) & hn::Set(d32, 0x3f)) |
                          (hn::ShiftRight<4>(bits) & hn::Set(d32, 0x3f00));
  const Words last_two = (hn::ShiftLeft<10>(bits) & hn::Set(d32, 0x3f0000)) |
                         (hn::ShiftLeft<24>(bits) & hn::Set(d32, 0x3f000000));
  const Octets sextets = hn::BitCast(d8, first_two | last_two);

  // Range 0 is the capitals, 1 the small letters, and 2 to 13 are one character each.
  static constexpr auto distances = tabulate<std::uint8_t, 16>([](int range) {
    const int sextet = range < 2 ? 26 * range : std::min(50 + range, 63);
    return alphabet[sextet] - sextet;
  });
  const auto past_capitals = hn::BitCast(signed8, sextets) > hn::Set(signed8, 25);
  const Octets ranges = hn::SaturatedSub(sextets, hn::Set(d8, 51)) -
                        hn::BitCast(d8, hn::VecFromMask(signed8, past_capitals));
  return sextets + hn::TableLookupBytes(block_table(distances), ranges);
}

void encode(const std::uint8_t* in, std::size_t groups, char* out) {
  auto* const text = reinterpret_cast<std::uint8_t*>(out);
  std::size_t done = 0;
  for (; 3 * done + width <= 3 * groups; done += lanes) {
    hn::StoreU(encode_vector<0>(hn::LoadU(d8, in + 3 * done)), d8, text + 4 * done);
  }
  if (done == 0) return plain::encode(in, groups, out);
  const std::size_t last = groups - lanes;
  if (done < last) plain::encode(in + 3 * done, last - done, out + 4 * done);
  hn::StoreU(encode_vector<lanes / 4>(hn::LoadU(d8, in + 3 * groups - width)), d8, text + 4 * last);
}

/// Returns the octets in the first three quarters of a vector. For each character outside the
/// alphabet it zeroes a lane of `valid`.
HWY_INLINE Octets decode_vector(Octets text, Octets& valid) {
  // For each low half of a character, one bit for each high half that completes a valid one.
  static constexpr auto valid_highs = tabulate<std::uint8_t, 16>([](int low) {
    int highs = 0;
    for (const char c : alphabet) highs |= (c & 15) == low ? 1 << (c >> 4) : 0;
    return highs;
  });
  static constexpr auto bit_of = tabulate<std::uint8_t, 16>([](int high) { return 1 << high; });
  const Octets high = hn::ShiftRight<4>(text);
  valid = hn::Min(valid, hn::TableLookupBytes(block_table(valid_highs), text & hn::Set(d8, 15)) &
                             hn::TableLookupBytes(block_table(bit_of), high));

  // The high half decides a character's distance from its sextet. Only '/' differs from '+' in
  // that, so it borrows the unused row 1.
  static constexpr auto distances = tabulate<std::uint8_t, 16>([](int row) {
    const std::string_view examples = "//+0APap";
    const auto example = static_cast<std::uint8_t>(examples[row % 8]);
    return sextet_of[example] - example;
  });
  const Octets rows = high + hn::VecFromMask(d8, text == hn::Set(d8, '/'));
  const auto sextets = hn::BitCast(d16, text + hn::TableLookupBytes(block_table(distances), rows));

  const Words pairs =
      hn::BitCast(d32, hn::ShiftLeft<6>(sextets & hn::Set(d16, 0x3f)) | hn::ShiftRight<8>(sextets));
  const Words bits = hn::ShiftLeft<12>(pairs) | hn::ShiftRight<16>(pairs);
  static constexpr auto from_lanes =
      tabulate<std::uint8_t, 16>([](int i) { return (i / 3 * 4 + 2 - i % 3) % 16; });
  static constexpr auto from_blocks = tabulate<std::int32_t, lanes>(
      [](int i) { return static_cast<std::size_t>(i / 3 * 4 + i % 3) % lanes; });
  const Words blocks =
      hn::BitCast(d32, hn::TableLookupBytes(hn::BitCast(d8, bits), block_table(from_lanes)));
  return hn::BitCast(d8,
                     hn::TableLookupLanes(blocks, hn::SetTableIndices(d32, from_blocks.data())));
}

bool decode(const char* in, std::size_t groups, std::uint8_t* out) {
  if (groups < lanes) return plain::decode(in, groups, out);
  const auto* const text = reinterpret_cast<const std::uint8_t*>(in);
  Octets valid = hn::Set(d8, 0xff);
  std::size_t done = 0;
  for (; 3 * done + width <= 3 * groups; done += lanes) {
    hn::StoreU(decode_vector(hn::LoadU(d8, text + 4 * done), valid), d8, out + 3 * done);
  }
  for (; done < groups; done += lanes) {
    done = std::min(done, groups - lanes);
    std::array<std::uint8_t, width> octets;
    hn::StoreU(decode_vector(hn::LoadU(d8, text + 4 * done), valid), d8, octets.data());
    std::memcpy(out + 3 * done, octets.data(), 3 * lanes);
  }
  return hn::AllFalse(d8, valid == hn::Zero(d8));
}

HWY_INLINE Words word_sums(Octets octets) {
  const Words pairs = hn::BitCast(d32, octets);
  return (pairs & hn::Set(d32, 0xffff)) + hn::ShiftRight<16>(pairs);
}

std::uint64_t sum(const std::uint8_t* in, std::size_t size) {
  constexpr std::size_t most = 65536;  // Octets whose words add up to less than 2^32.
  std::uint64_t total = 0;
  while (size >= width) {
    const std::size_t even = std::min(size, most) & ~std::size_t{1};
    Words sums = hn::Zero(d32);
    std::size_t done = 0;
    for (; done + width <= even; done += width) sums += word_sums(hn::LoadU(d8, in + done));
    const auto overlap = hn::FirstN(d8, width - (even - done));
    sums += word_sums(hn::IfThenZeroElse(overlap, hn::LoadU(d8, in + even - width)));
    total += hn::GetLane(hn::SumOfLanes(d32, sums));
    in += even;
    size -= even;
  }
  return size == 0 ? total : total + plain::sum(in, size);
}

}  // namespace bloat::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace bloat::simd {

std::vector<Kernel> highway_kernels() {
#define BLOAT_BUILD(target, name)                                                              \
  std::pair<std::int64_t, Kernel> {                                                            \
    HWY_##target, {                                                                            \
      name, HWY_CHOOSE_##target(encode), HWY_CHOOSE_##target(decode), HWY_CHOOSE_##target(sum) \
    }                                                                                          \
  }
  const std::array builds{BLOAT_BUILD(AVX3, "avx512"), BLOAT_BUILD(AVX2, "avx2"),
                          BLOAT_BUILD(SSSE3, "ssse3"), BLOAT_BUILD(NEON, "neon")};
#undef BLOAT_BUILD
  std::vector<Kernel> kernels;
  for (const auto& [target, kernel] : builds) {
    if ((HWY_TARGETS & target) == 0) continue;
    // Every ARM64 has NEON. Highway would also ask for AES, which this code does not use.
    if (target == HWY_NEON || (hwy::SupportedTargets() & target) != 0) kernels.push_back(kernel);
  }
  return kernels;
}

}  // namespace bloat::simd
#endif
