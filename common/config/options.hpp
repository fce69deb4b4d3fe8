// The one table of flags and configuration keys.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace boost::program_options {
class options_description;
}

namespace bloat {

/// Where an option may stand.
enum class Scope : std::uint8_t {
  flag = 1,
  general = 2,  ///< In a file, above the first section.
  peer = 4,     ///< In a [peer.NAME] section.
};

constexpr Scope operator|(Scope a, Scope b) {
  return static_cast<Scope>(static_cast<int>(a) | static_cast<int>(b));
}

struct OptionSpec {
  std::string_view name;
  std::string_view value;  ///< What the help calls its value. Empty for a switch.
  std::string_view help;
  Scope scopes = Scope::flag | Scope::general;
  bool is_list = false;

  [[nodiscard]] bool is_in(Scope scope) const { return (scopes | scope) == scopes; }
};

std::span<const OptionSpec> all_options();

/// Letter case, hyphens and underscores make no difference, so "AllowedIPs" is found too.
const OptionSpec* find_option(std::string_view name, Scope scope);

std::string_view nearest_option(std::string_view name, Scope scope);

/// Adds the options of one scope to Boost's form of the table.
void describe_options(Scope scope, boost::program_options::options_description& described);

}  // namespace bloat
