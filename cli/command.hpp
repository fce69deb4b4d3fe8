// A subcommand's description and its parsed arguments. Only command.cpp sees the flag parser.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "bloat/base/result.hpp"

namespace bloat::cli {

enum class Exit : std::uint8_t { success = 0, failure = 1, wrong_usage = 2 };

/// Bad input, or a file or device that fails. main() prints it and exits with status 1.
struct Failure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A command line that makes no sense. main() prints it, points to --help and exits with status 2.
struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The value, or a Failure that places the error in the file called `source`.
template <class T>
// NOLINTNEXTLINE(performance-unnecessary-value-param): the value is moved out, unless T is void.
T must(Result<T> result, std::string_view source = {}) {
  if (!result) throw Failure(result.error().message(source));
  if constexpr (!std::is_void_v<T>) return *std::move(result);
}

/// Prints "bloat: message" on standard error.
void warn(std::string_view message);

/// "1 packet", "2 packets".
std::string counted(std::uint64_t count, std::string_view noun);

struct Option {
  std::string_view name;   ///< Without the dashes.
  char letter = 0;         ///< The short form, if there is one.
  std::string_view value;  ///< What the help calls its value. Empty for a switch.
  std::string_view help;
  bool is_list = false;  ///< It may be given again, and its values are then joined by commas.
};

/// A command line that has been read. Options go by their long names.
struct Arguments {
  std::map<std::string, std::string, std::less<>> options;
  std::vector<std::string> operands;
  std::multiset<std::string, std::less<>> occurrences;  ///< A name for each time it was given.

  [[nodiscard]] bool has(std::string_view name) const { return options.contains(name); }
  /// How often a switch was given: 3 for -ttt.
  [[nodiscard]] std::size_t count(std::string_view name) const { return occurrences.count(name); }
  [[nodiscard]] std::optional<std::string> text(std::string_view name) const;
  /// Throws UsageError unless the value is a whole number from `min` to `max`.
  [[nodiscard]] std::optional<std::uint64_t> number(std::string_view name, std::uint64_t min,
                                                    std::uint64_t max) const;
};

struct Command {
  std::string_view name;
  std::string_view summary;   ///< One line, for the list of commands.
  std::string_view synopsis;  ///< What follows "bloat NAME" in the usage line.
  std::string_view details;   ///< Whole lines, or nothing.
  std::span<const Option> options;
  std::string_view examples;  ///< Whole lines, indented by two spaces.
  std::size_t min_operands = 0;
  std::size_t max_operands = 0;
  Exit (*run)(const Arguments&) = nullptr;
};

/// Reads the words after the command's name. Every command also takes --help and --version.
/// Throws UsageError.
Arguments parse_arguments(const Command& command, const std::vector<std::string>& words);

std::string help_text(const Command& command);

}  // namespace bloat::cli
