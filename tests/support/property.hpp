#pragma once

#include <functional>

#include "support/choices.hpp"

namespace bloat::test {

/// The seed of all property tests: BLOAT_SEED, or else a fixed one. The first call prints it.
std::uint64_t seed();

/// Runs `property`, which uses GoogleTest's assertions, on `runs` seeded strings of choices. On a
/// failure it shrinks the string and reports the assertions that the smallest one breaks.
void for_all(int runs, const std::function<void(Choices&)>& property);

}  // namespace bloat::test
