#include "support/fuzz.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <fstream>

using namespace bloat;

void test::require(bool condition, const char* what) {
  if (condition) return;
  fmt::print(stderr, "does not hold: {}\n", what);
  std::abort();
}

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  const char* const folder = std::getenv("BLOAT_SEED_DIR");
  for (std::uint8_t i = 0; folder != nullptr && i < 200; ++i) {
    const Buffer noise = test::Choices({&i, 1}).octets(512);
    test::Choices choices(noise);
    std::ofstream(fmt::format("{}/seed-{}", folder, i)) << as_text(test::fuzz_seed(choices));
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  test::fuzz({data, size});
  return 0;
}
