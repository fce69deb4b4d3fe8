// A fuzzer is a file that defines the two functions below. With BLOAT_SEED_DIR set it writes its
// seeds there before it starts.
#pragma once

#include "support/choices.hpp"

namespace bloat::test {

/// Makes one input of the kind that the parser accepts.
Buffer fuzz_seed(Choices& choices);

/// Runs the parser on one input.
void fuzz(Bytes input);

/// Ends the run as a finding unless `condition` holds.
void require(bool condition, const char* what);

}  // namespace bloat::test
