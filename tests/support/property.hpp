#pragma once

#include <functional>

#include "support/choices.hpp"

namespace bloat::test {

/// Runs `property`, which uses GoogleTest's assertions, on `runs` seeded strings of choices. On a
/// failure it shrinks the string and reports the assertions that the smallest one breaks.
void for_all(int runs, const std::function<void(Choices&)>& property);

}  // namespace bloat::test
