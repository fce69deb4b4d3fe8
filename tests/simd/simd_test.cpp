#include <gtest/gtest.h>

#include <cstdlib>

#include "bloat/simd/base64.hpp"
#include "bloat/simd/checksum.hpp"
#include "bloat/simd/kernel.hpp"
#include "support/choices.hpp"

namespace bloat::test {
namespace {

// Several turns of the widest kernel's loop, from every place in a cache line.
constexpr std::size_t most_groups = 100;
constexpr std::size_t alignments = 64;

Buffer noise(std::size_t size) { return Choices(as_octets("seed")).octets(size); }

const simd::Kernel& plain() { return simd::available_kernels().back(); }

class EveryKernel : public testing::TestWithParam<simd::Kernel> {};

INSTANTIATE_TEST_SUITE_P(Simd, EveryKernel,
                         testing::ValuesIn(simd::available_kernels().begin(),
                                           simd::available_kernels().end()),
                         [](const auto& test) {
                           std::string name(test.param.name);
                           std::erase(name, '-');
                           return name;
                         });

TEST_P(EveryKernel, EncodesAndDecodesAsThePlainOneAndStaysInBounds) {
  const Buffer all = noise(alignments + 3 * most_groups);
  for (std::size_t shift = 0; shift < alignments; ++shift) {
    for (std::size_t groups = 0; groups <= most_groups; ++groups) {
      // Inputs end with their allocations, for the sanitizer. Outputs have guards on both sides.
      const Buffer input(all.data(), all.data() + shift + 3 * groups);
      std::string expected(shift + 4 * groups + alignments, '#');
      std::string text = expected;
      plain().encode(input.data() + shift, groups, &expected[shift]);
      GetParam().encode(input.data() + shift, groups, &text[shift]);
      ASSERT_EQ(text, expected);

      const std::vector<char> exact(text.data(), text.data() + shift + 4 * groups);
      Buffer guarded = input;
      guarded.resize(input.size() + alignments, '#');
      Buffer decoded = guarded;
      std::fill_n(&decoded[shift], 3 * groups, 0);
      ASSERT_TRUE(GetParam().decode(exact.data() + shift, groups, &decoded[shift]));
      ASSERT_EQ(decoded, guarded);
    }
  }
}

TEST_P(EveryKernel, AcceptsJustTheAlphabetAtEveryPlace) {
  constexpr std::string_view alphabet =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  constexpr std::size_t groups = 53;
  Buffer out(3 * groups);
  std::string text(4 * groups, 'A');
  for (char& place : text) {
    for (int octet = 0; octet < 256; ++octet) {
      place = static_cast<char>(octet);
      ASSERT_EQ(GetParam().decode(text.data(), groups, out.data()),
                alphabet.find(place) != std::string_view::npos)
          << octet << " at " << &place - text.data();
    }
    place = 'A';
  }
}

TEST_P(EveryKernel, SumsAsThePlainOne) {
  const Buffer all = noise(alignments + 600);
  const auto expect_same = [](Bytes octets) {
    ASSERT_EQ(GetParam().sum(octets.data(), octets.size()) % 0xffff,
              plain().sum(octets.data(), octets.size()) % 0xffff);
  };
  for (std::size_t shift = 0; shift < alignments; ++shift) {
    for (std::size_t size = 0; size <= 600; ++size) {
      const Buffer input(all.data(), all.data() + shift + size);
      expect_same(Bytes(input).subspan(shift));
    }
  }
  expect_same(Buffer(9'000'001, 0xfe));  // Enough to overflow any lane that is not emptied in time.
}

TEST(Kernel, TheEnvironmentChoosesOne) {
  setenv("BLOAT_KERNEL", "Plain", 1);
  EXPECT_EQ(simd::requested_kernel()->name, "plain");
  setenv("BLOAT_KERNEL", "abacus", 1);
  EXPECT_TRUE(simd::requested_kernel().error().cause.ends_with("plain"));
  unsetenv("BLOAT_KERNEL");
}

TEST(Base64, TheVectorsOfRfc4648Hold) {
  const std::string_view word = "foobar";
  const std::array texts{"", "Zg==", "Zm8=", "Zm9v", "Zm9vYg==", "Zm9vYmE=", "Zm9vYmFy"};
  for (std::size_t size = 0; size <= word.size(); ++size) {
    std::string text(base64_size(size), '#');
    base64_encode(as_octets(word.substr(0, size)), text.data());
    EXPECT_EQ(text, texts.at(size));
    Buffer octets(6);
    ASSERT_EQ(base64_decode(text, octets.data()), size);
    EXPECT_EQ(as_text(octets).substr(0, size), word.substr(0, size));
  }
}

TEST(Base64, WrongPaddingIsRefused) {
  Buffer out(9);
  for (const char* text :
       {"Zg", "Zg=", "Z===", "====", "Zg=A", "Zg==Zg==", "Zh==", "Zm9=", "Zg= "}) {
    EXPECT_EQ(base64_decode(text, out.data()), std::nullopt) << text;
  }
}

TEST(Checksum, TheExampleOfRfc1071HoldsWhereverItIsCut) {
  const Buffer octets{0x00, 0x01, 0xf2, 0x03, 0xf4, 0xf5, 0xf6, 0xf7};
  for (std::size_t cut = 0; cut <= octets.size(); ++cut) {
    const InternetChecksum second = InternetChecksum().add(Bytes(octets).subspan(cut));
    EXPECT_EQ(InternetChecksum().add(Bytes(octets).first(cut)).add(second).sum(), 0xddf2);
  }
  EXPECT_EQ(internet_checksum(Buffer(40)), 0xffff);
  EXPECT_EQ(internet_checksum(Buffer(40, 0xff)), 0);
}

}  // namespace
}  // namespace bloat::test
