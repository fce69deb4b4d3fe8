// A trace as one HTML file that shows itself in a browser. docs/page.md describes what it stores.
#pragma once

#include "bloat/trace/format.hpp"

namespace bloat::trace {

inline constexpr unsigned page_version = 1;
/// What stands before the version, near the start of a page.
inline constexpr std::string_view page_version_prefix = R"(<meta name="bloat-page" content=")";

/// A browser holds all of a page in memory.
struct PageLimits {
  std::uint64_t packets = 250'000;
  std::uint64_t size = 256'000'000;  ///< In octets, checked after each block.
};

std::unique_ptr<Sink> make_page_writer(Output& out, PageLimits limits = {});
Result<void> read_page(Input& input, Intake& intake);

}  // namespace bloat::trace
