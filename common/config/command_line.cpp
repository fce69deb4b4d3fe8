#include "common/config/command_line.hpp"

#include <fmt/core.h>

#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>

#include "common/text/words.hpp"

namespace bloat {
namespace {

[[noreturn]] void refuse_usage(std::string_view why) {
  throw ConfigError({fmt::format("{} (see 'bloatd --help')", why)});
}

[[noreturn]] void refuse_flag(std::string_view flag) {
  const std::string_view name = flag.substr(std::min(flag.find_first_not_of('-'), flag.size()));
  if (!find_option(name, Scope::flag) && find_option(name, Scope::peer)) {
    refuse_usage(fmt::format("{} is only for a [peer.NAME] section of a file", quotable(name)));
  }
  refuse_usage(fmt::format("unknown flag '{}'; did you mean '--{}'?", quotable(flag),
                           nearest_option(name, Scope::flag)));
}

std::vector<boost::program_options::option> split_flags(const std::vector<std::string>& arguments) {
  namespace po = boost::program_options;
  // An abbreviation that works today would break when a later release adds a flag.
  constexpr int style =
      po::command_line_style::unix_style & ~po::command_line_style::allow_guessing;
  po::options_description described;
  describe_options(Scope::flag, described);
  try {
    return po::command_line_parser(arguments).options(described).style(style).run().options;
  } catch (const po::unknown_option& error) {
    const std::string flag = error.get_option_name();
    refuse_flag(flag.substr(0, flag.find('=')));
  } catch (const po::error& error) {
    refuse_usage(quotable(error.what(), 200));
  }
}

}  // namespace

Section parse_command_line(const std::vector<std::string>& arguments) {
  Section flags;
  for (const auto& flag : split_flags(arguments)) {
    const std::string value = flag.value.empty() ? "yes" : flag.value.front();
    const OptionSpec* option = find_option(flag.string_key, Scope::flag);
    if (option == nullptr) refuse_usage(fmt::format("unexpected argument '{}'", quotable(value)));
    // Boost takes whatever follows a flag as its value, another flag too.
    flags.add({.option = option, .value = value.starts_with("--") ? "" : value});
  }
  return flags;
}

}  // namespace bloat
