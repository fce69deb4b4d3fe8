#include "support/files.hpp"

#include <fstream>
#include <sstream>

#include "bloat/base/text.hpp"

namespace bloat::test {

std::filesystem::path source_path(std::string_view relative) {
  return std::filesystem::path(BLOAT_SOURCE_DIR) / relative;
}

std::optional<std::filesystem::path> sample_path(std::string_view relative) {
  const char* const root = std::getenv("BLOAT_SAMPLES");
  const auto path = (root != nullptr ? root : source_path("../shared/data")) / relative;
  return exists(path) ? std::optional(path) : std::nullopt;
}

Buffer read_file(const std::filesystem::path& path) {
  Buffer octets(file_size(path));
  std::ifstream(path).read(reinterpret_cast<char*>(octets.data()), std::ssize(octets));
  return octets;
}

std::vector<std::vector<std::string>> read_table(const std::filesystem::path& path) {
  std::vector<std::vector<std::string>> rows;
  std::istringstream lines{std::string(as_text(read_file(path)))};
  for (std::string line; std::getline(lines, line);) {
    std::istringstream cells(line);
    rows.emplace_back();
    for (std::string cell; std::getline(cells, cell, '\t');) rows.back().push_back(cell);
  }
  return rows;
}

Buffer hex(std::string_view digits) {
  std::string packed(digits);
  std::erase(packed, ' ');
  return from_hex(packed).value();
}

}  // namespace bloat::test
