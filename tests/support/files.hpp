#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "bloat/base/bytes.hpp"

namespace bloat::test {

/// A path in the source tree.
std::filesystem::path source_path(std::string_view relative);

/// A path among other people's samples, which are not part of the project: under BLOAT_SAMPLES, or
/// else ../shared/data. Tests skip when it is absent.
std::optional<std::filesystem::path> sample_path(std::string_view relative);

Buffer read_file(const std::filesystem::path& path);

/// The rows of a file of tab-separated values.
std::vector<std::vector<std::string>> read_table(const std::filesystem::path& path);

/// Octets from hex digits; spaces are ignored.
Buffer hex(std::string_view digits);

}  // namespace bloat::test
