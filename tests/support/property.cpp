#include "support/property.hpp"

#include <gtest/gtest-spi.h>
#include <rapidcheck.h>

#include <charconv>
#include <iostream>

#include "bloat/base/text.hpp"

namespace bloat::test {
namespace {

constexpr std::size_t choice_octets = 512;

struct QuietListener : rc::detail::TestListener {
  void onTestCaseFinished(const rc::detail::CaseDescription& /*description*/) override {}
  void onShrinkTried(const rc::detail::CaseDescription& /*shrink*/, bool /*accepted*/) override {}
  void onTestFinished(const rc::detail::TestMetadata& /*metadata*/,
                      const rc::detail::TestResult& /*result*/) override {}
};

bool holds(const std::function<void(Choices&)>& property, Bytes octets) {
  testing::TestPartResultArray failures;
  const testing::ScopedFakeTestPartResultReporter silence(&failures);
  Choices choices(octets);
  property(choices);
  return failures.size() == 0;
}

Buffer random_choices(const rc::Random& start) {
  rc::Random random = start;
  Buffer octets(choice_octets);
  for (std::uint8_t& octet : octets) octet = random.next();
  return octets;
}

}  // namespace

std::uint64_t seed() {
  static const std::uint64_t chosen = [] {
    const char* const given = std::getenv("BLOAT_SEED");
    const std::string_view text = given != nullptr ? given : "3252";
    std::uint64_t number = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
    if (error != std::errc() || end != text.end()) {
      throw std::invalid_argument("BLOAT_SEED must be a whole number");
    }
    std::cout << "Property tests run with BLOAT_SEED=" << number << '\n' << std::flush;
    return number;
  }();
  return chosen;
}

void for_all(int runs, const std::function<void(Choices&)>& property) {
  const rc::Gen<Buffer> strings = [](const rc::Random& random, int) {
    return rc::shrinkable::shrinkRecur(random_choices(random), &rc::shrink::removeChunks<Buffer>);
  };
  std::optional<Buffer> smallest;
  const auto attempt = [&] {
    const Buffer octets = *strings;
    const bool held = holds(property, octets);
    if (!held) smallest = octets;
    return held;
  };
  rc::detail::TestParams parameters;
  parameters.seed = seed();
  parameters.maxSuccess = runs;
  QuietListener quiet;
  rc::detail::checkTestable(attempt, rc::detail::TestMetadata{}, parameters, quiet);
  if (!smallest) return;

  ADD_FAILURE() << "with BLOAT_SEED=" << seed() << " the property fails for the choices "
                << to_hex(*smallest);
  Choices choices(*smallest);
  property(choices);
}

}  // namespace bloat::test
