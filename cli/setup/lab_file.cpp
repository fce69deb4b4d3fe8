#include "cli/setup/lab_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "bloat/base/text.hpp"
#include "cli/command.hpp"
#include "cli/setup/armour.hpp"
#include "cli/setup/invitation.hpp"
#include "common/config/ini.hpp"
#include "common/config/interpret.hpp"
#include "common/config/small_file.hpp"
#include "common/text/errno.hpp"
#include "common/text/words.hpp"

namespace bloat::cli {
namespace {

/// Runs `step`, and turns a mistake in the file into a Failure that names the place.
template <class Step>
auto placing_mistakes(const LabFile& lab, Step step) {
  try {
    return step();
  } catch (const ConfigError& mistake) {
    throw Failure(mistake.error.message(printable(lab.path().string(), 200)));
  }
}

}  // namespace

LabFile::LabFile(const std::string& operand) : path_(operand) {
  if (operand.find('/') != std::string::npos || operand.ends_with(".conf")) {
    if (!path_.has_filename()) {
      throw UsageError(fmt::format("{} is a folder; name a file in it", path_word()));
    }
    return;
  }
  if (unarmour(operand).contents) {
    throw UsageError("name the lab here; an invitation goes to standard input");
  }
  if (!is_safe_name(operand)) {
    throw UsageError(
        fmt::format("a lab's name is 1 to 64 letters, digits, '.', '-' or '_', and begins with a "
                    "letter or a digit; '{}' is neither that nor a path",
                    printable(operand, 30)));
  }
  name_ = operand;
  path_ = std::filesystem::path(service_folder) / (name_ + ".conf");
}

std::filesystem::path LabFile::folder() const {
  return path_.has_parent_path() ? path_.parent_path() : ".";
}

std::optional<std::string> LabFile::unit() const {
  return name_.empty() ? std::nullopt : std::optional("bloatd@" + name_);
}

bool LabFile::is_in_service_folder() const {
  std::error_code missing;
  return !name_.empty() || std::filesystem::equivalent(folder(), service_folder, missing);
}

std::string LabFile::key_name(std::string_view site) const {
  std::string stem = (path_.extension() == ".conf" ? path_.stem() : path_.filename()).string();
  std::ranges::replace_if(
      stem,
      [](const char& c) {
        return !is_plain_name({&c, 1}, 1);
      },
      '_');
  return fmt::format("{:.128}{}{}.key", stem, site.empty() ? "" : ".", site);
}

std::filesystem::path LabFile::key_path(const std::string& name) const {
  return path_.parent_path() / name;
}

std::string LabFile::operand_word() const { return name_.empty() ? path_word() : name_; }

std::string LabFile::path_word() const { return shell_word(path_.string()); }

std::string shell_word(std::string_view text) {
  const auto is_plain = [](const char& c) { return c == '/' || is_plain_name({&c, 1}, 1); };
  if (!text.empty() && std::ranges::all_of(text, is_plain)) return std::string(text);
  std::string word = "'";
  for (const char c : printable(text, text.size())) {
    word += c == '\'' ? R"('\'')" : std::string(1, c);
  }
  return word + "'";
}

std::vector<std::filesystem::path> configurations_in(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> paths;
  std::error_code unreadable;
  for (const auto& entry : std::filesystem::directory_iterator(folder, unreadable)) {
    if (entry.path().extension() == ".conf" && entry.is_regular_file(unreadable)) {
      paths.push_back(entry.path());
    }
  }
  std::ranges::sort(paths);
  return paths;
}

Buffer read_configuration(const LabFile& lab) {
  SmallFile file = read_small_file(lab.path(), max_config_size);
  if (file.error == ENOENT) {
    throw Failure(fmt::format("there is no {}; `bloat init` makes a hub, and `bloat join` a site",
                              lab.path_word()));
  }
  if (file.error != 0) {
    throw Failure(fmt::format("cannot read {}: {}", lab.path_word(), to_string(Errno{file.error})));
  }
  return std::move(file.contents);
}

ConfigFile parse_configuration(const LabFile& lab, Bytes contents) {
  if (contents.size() > max_config_size) {
    throw Failure(fmt::format("{} would be larger than the {} MiB that a configuration may have",
                              lab.path_word(), max_config_size >> 20));
  }
  return placing_mistakes(lab, [&] { return parse_ini(contents); });
}

bool has_udp_carrier(const ConfigFile& config) {
  const Entry* carrier = config.general.find("carrier");
  return carrier != nullptr && equals_ignoring_case(carrier->value, udp_carrier_type.name);
}

Settings interpret_without_keys(const LabFile& lab, const ConfigFile& config) {
  std::map<std::string, std::size_t> numbers;
  const auto stand_in = [&](const Entry& entry) {
    const std::size_t number = numbers.emplace(entry.value, numbers.size()).first->second;
    std::array<std::uint8_t, Key::size> octets{};
    std::memcpy(octets.data(), &number, sizeof number);
    return Key(octets);
  };
  const std::array carriers{&udp_carrier_type};
  return placing_mistakes(lab, [&] { return interpret(config, carriers, stand_in); });
}

std::vector<Prefix> prefixes_in(const LabFile& lab, const Section& section, std::string_view key) {
  std::vector<Prefix> all;
  ListReader lists;
  for (const Entry& entry : section.all(key)) {
    const auto some = placing_mistakes(lab, [&] { return lists.prefixes(entry); });
    all.insert(all.end(), some.begin(), some.end());
  }
  return all;
}

}  // namespace bloat::cli
