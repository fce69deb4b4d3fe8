#include "cli/command.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/program_options/errors.hpp>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <charconv>
#include <sstream>

#include "bloat/base/text.hpp"

namespace bloat::cli {
namespace {

namespace po = boost::program_options;

po::options_description describe_options(const Command& command) {
  constexpr unsigned help_width = 80;
  po::options_description described("Options", help_width);
  for (const Option& option : command.options) {
    std::string names(option.name);
    if (option.letter != 0) names += {',', option.letter};
    const std::string help(option.help);
    if (option.value.empty()) {
      described.add_options()(names.c_str(), help.c_str());
    } else {
      auto* value = po::value<std::string>()->value_name(std::string(option.value));
      described.add_options()(names.c_str(), value, help.c_str());
    }
  }
  described.add_options()("help,h", "show this help")("version", "show the version");
  return described;
}

std::vector<po::option> split_words(const Command& command, const std::vector<std::string>& words) {
  // An abbreviation that works today would break when a later release adds a flag.
  constexpr int style =
      po::command_line_style::unix_style & ~po::command_line_style::allow_guessing;
  const po::options_description described = describe_options(command);
  try {
    return po::command_line_parser(words).options(described).style(style).run().options;
  } catch (const po::error& error) {
    throw UsageError(printable(error.what(), 200));
  }
}

}  // namespace

void warn(std::string_view message) {
  std::fputs(fmt::format("bloat: {}\n", message).c_str(), stderr);
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::optional<std::string> Arguments::text(std::string_view name) const {
  const auto found = options.find(name);
  return found == options.end() ? std::nullopt : std::optional(found->second);
}

std::optional<std::uint64_t> Arguments::number(std::string_view name, std::uint64_t min,
                                               std::uint64_t max) const {
  const auto digits = text(name);
  if (!digits) return std::nullopt;
  std::uint64_t value = 0;
  const char* const end = digits->data() + digits->size();
  const auto [stop, error] = std::from_chars(digits->data(), end, value);
  if (error != std::errc() || stop != end || value < min || value > max) {
    throw UsageError(fmt::format("--{} takes a whole number from {} to {}, not '{}'", name, min,
                                 max, printable(*digits)));
  }
  return value;
}

Arguments parse_arguments(const Command& command, const std::vector<std::string>& words) {
  Arguments arguments;
  for (const po::option& option : split_words(command, words)) {
    const std::string value = option.value.empty() ? "" : option.value.front();
    if (option.position_key >= 0) {
      arguments.operands.push_back(value);
      continue;
    }
    arguments.occurrences.insert(option.string_key);
    const auto [entry, is_first] = arguments.options.emplace(option.string_key, value);
    if (is_first || value.empty()) continue;
    const auto is_this_list = [&](const Option& known) {
      return known.is_list && known.name == option.string_key;
    };
    if (std::ranges::none_of(command.options, is_this_list)) {
      throw UsageError(fmt::format("--{} is given twice", option.string_key));
    }
    entry->second += "," + value;
  }
  if (arguments.has("help") || arguments.has("version")) return arguments;
  if (arguments.operands.size() < command.min_operands) {
    throw UsageError(
        fmt::format("an argument is missing: bloat {} {}", command.name, command.synopsis));
  }
  if (arguments.operands.size() > command.max_operands) {
    throw UsageError(fmt::format("unexpected argument '{}'",
                                 printable(arguments.operands[command.max_operands])));
  }
  return arguments;
}

std::string help_text(const Command& command) {
  std::ostringstream text;
  text << "Usage: bloat " << command.name << ' ' << command.synopsis << "\n\n"
       << command.summary << ".\n"
       << command.details << '\n'
       << describe_options(command) << "\nExamples:\n"
       << command.examples;
  return text.str();
}

}  // namespace bloat::cli
