#include <algorithm>
#include <sstream>

#include "common/status/client.hpp"

namespace bloat {

std::string merge_metrics(const std::vector<std::string>& pages) {
  struct Family {
    std::string name;
    std::string lines;
    const std::string* described_in;
  };
  std::vector<Family> families;
  for (const std::string& page : pages) {
    std::istringstream lines(page);
    for (std::string line; std::getline(lines, line);) {
      const bool describes = line.starts_with("# HELP ") || line.starts_with("# TYPE ");
      const std::string_view rest = std::string_view(line).substr(describes ? 7 : 0);
      const std::string name(rest.substr(0, rest.find_first_of("{ ")));
      auto family = std::ranges::find(families, name, &Family::name);
      if (family == families.end()) family = families.insert(family, {name, "", &page});
      if (!describes || family->described_in == &page) family->lines += line + '\n';
    }
  }
  std::string merged;
  for (const Family& family : families) merged += family.lines;
  return merged;
}

}  // namespace bloat
