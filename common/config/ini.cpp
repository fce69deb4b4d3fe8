// Boost's reader knows no line numbers, quotes or ';' comments, so it is given one clean line at a
// time.
#include "common/config/ini.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <sstream>

#include "bloat/base/text.hpp"
#include "common/net/endpoint.hpp"
#include "common/text/words.hpp"

namespace bloat {
namespace {

constexpr std::string_view quotes = "\"'";
constexpr std::string_view comment_marks = "#;";
constexpr std::uint64_t config_format_version = 1;

bool is_one_of(char c, std::string_view set) { return set.find(c) != std::string_view::npos; }

// Text pasted from a web page brings these along, and nobody can see the difference.
std::string with_plain_spaces(std::string_view text) {
  constexpr std::string_view no_break_space = "\u00a0";
  std::string plain;
  for (std::size_t at = 0; (at = text.find(no_break_space)) != std::string_view::npos;) {
    plain.append(text.substr(0, at)).push_back(' ');
    text.remove_prefix(at + no_break_space.size());
  }
  return plain.append(text);
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  text.remove_prefix(line.size());
  if (!text.empty()) text.remove_prefix(text.starts_with("\r\n") ? 2 : 1);
  return line;
}

std::string without_quotes(std::string_view value, const OptionSpec& option) {
  if (value.size() >= 2 && is_one_of(value.front(), quotes) && value.back() == value.front() &&
      !option.is_list) {
    value = trim(value.substr(1, value.size() - 2));
  }
  std::string plain(value);
  // A list may be quoted as a whole or item by item.
  if (option.is_list) std::erase_if(plain, [](char c) { return is_one_of(c, quotes); });
  return plain;
}

class IniReader {
 public:
  IniReader() {
    describe_options(Scope::general, general_keys_);
    describe_options(Scope::peer, peer_keys_);
  }

  ConfigFile read(std::string_view text) && {
    while (!text.empty()) {
      if (++line_ > max_config_lines) refuse(fmt::format("more than {} lines", max_config_lines));
      read_line(trim(take_line(text)));
    }
    return std::move(file_);
  }

 private:
  [[noreturn]] void refuse(std::string why) const {
    throw ConfigError({.cause = std::move(why), .line = line_});
  }

  [[nodiscard]] Scope scope() const { return file_.peers.empty() ? Scope::general : Scope::peer; }

  void read_line(std::string_view line) {
    if (line.find('\0') != std::string_view::npos) refuse("this is not a text file");
    if (line.empty() || is_one_of(line.front(), comment_marks)) return;
    if (line.front() == '[') {
      begin_section(trim(line.substr(0, line.find_first_of(comment_marks))));
      return;
    }
    const std::string_view name = line.substr(0, line.find_first_of("=#;"));
    const OptionSpec& option = option_called(trim(name));
    const std::string_view rest = trim(without_comment(line.substr(name.size()), option));
    // A switch may stand alone, as it does on the command line.
    const bool alone = rest.empty() && option.value.empty();
    Entry entry{&option, alone ? "yes" : value_in(rest, option), line_};
    if (option.name == "version") check_version(entry);
    (file_.peers.empty() ? file_.general : file_.peers.back().keys).add(std::move(entry));
  }

  void begin_section(std::string_view heading) {
    const std::string_view title = trim(heading.substr(1, heading.size() - 2));
    const std::size_t dot = title.find('.');
    if (!heading.ends_with(']') || dot == std::string_view::npos ||
        !equals_ignoring_case(trim(title.substr(0, dot)), "peer")) {
      refuse(
          fmt::format("unknown section '{}'; the only kind is [peer.NAME], and other keys "
                      "stand above the first one",
                      quotable(heading)));
    }
    const std::string name(trim(title.substr(dot + 1)));
    if (!is_plain_name(name, 64)) {
      refuse(fmt::format("a peer's name is 1 to 64 letters, digits, '.', '-' or '_', not '{}'",
                         quotable(name)));
    }
    if (const auto [first, is_new] = peer_lines_.emplace(lower_case(name), line_); !is_new) {
      refuse(fmt::format("[peer.{}] is already on line {}; rename one", name, first->second));
    }
    if (file_.peers.size() == max_configured_peers) {
      refuse(fmt::format("more than {} peers", max_configured_peers));
    }
    file_.peers.push_back({.name = name, .line = line_});
  }

  [[nodiscard]] const OptionSpec& option_called(std::string_view name) const {
    if (const OptionSpec* option = find_option(name, scope())) return *option;
    if (const OptionSpec* option = find_option(name, Scope::general)) {
      refuse(
          fmt::format("{} is not a key of a peer; move it above the first section", option->name));
    }
    if (const OptionSpec* option = find_option(name, Scope::peer)) {
      refuse(fmt::format("{} is a key of a peer; put it in a [peer.NAME] section", option->name));
    }
    const std::string_view first_word = name.substr(0, name.find_first_of(" \t:"));
    if (const OptionSpec* option = find_option(first_word, scope())) {
      refuse(fmt::format("write this line as '{} = VALUE'", option->name));
    }
    if (name.empty() || name.size() > 40)
      refuse("this is not 'KEY = VALUE', a section or a comment");
    refuse(fmt::format("unknown key '{}'; did you mean '{}'?", quotable(name),
                       nearest_option(first_word, scope())));
  }

  [[nodiscard]] std::string_view without_comment(std::string_view text,
                                                 const OptionSpec& option) const {
    for (std::size_t i = 0; i < text.size(); ++i) {
      const char before = i == 0 ? ' ' : text[i - 1];
      if (is_one_of(text[i], quotes) && is_one_of(before, "=, \t")) {
        i = text.find(text[i], i + 1);
        if (i == std::string_view::npos) refuse("a quote is not closed");
      } else if (is_one_of(text[i], comment_marks)) {
        if (!is_one_of(before, " \t\"'")) check_is_comment(text.substr(i), option);
        return text.substr(0, i);
      }
    }
    return text;
  }

  // With no space before it, the mark may be meant as part of the value.
  void check_is_comment(std::string_view comment, const OptionSpec& option) const {
    const std::string_view words = trim(comment.substr(1));
    const std::string_view first_word = words.substr(0, words.find_first_of(" \t,;"));
    if (option.is_list && Prefix::parse(first_word)) {
      refuse(fmt::format("'{}' begins a comment; separate a list with commas", comment.front()));
    }
    if (option.value == "FILE" && !words.empty()) {
      refuse(fmt::format("'{}' begins a comment; put a space before it, or quote the name",
                         comment.front()));
    }
  }

  [[nodiscard]] std::string value_in(std::string_view assignment, const OptionSpec& option) const {
    if (assignment.empty()) return {};
    std::string line = fmt::format("{}{}", option.name, assignment);
    std::ranges::replace(line, '#', '\0');  // It is between quotes, which Boost would not see.
    std::istringstream stream(line);
    const auto& keys = scope() == Scope::general ? general_keys_ : peer_keys_;
    std::string value = boost::program_options::parse_config_file(stream, keys).options[0].value[0];
    std::ranges::replace(value, '\0', '#');
    return without_quotes(value, option);
  }

  // At once, since a later format may have keys that would get a less helpful message.
  static void check_version(const Entry& entry) {
    if (parse_decimal(entry.value) != config_format_version) {
      entry.refuse(fmt::format("this bloatd reads format {}, not '{}'; is it too old for the file?",
                               config_format_version, quotable(entry.value)));
    }
  }

  boost::program_options::options_description general_keys_;
  boost::program_options::options_description peer_keys_;
  std::map<std::string, std::uint64_t> peer_lines_;
  std::uint64_t line_ = 0;
  ConfigFile file_;
};

}  // namespace

ConfigFile parse_ini(Bytes contents) {
  const auto text = decode_text(contents);
  if (!text) throw ConfigError(text.error());
  return IniReader().read(with_plain_spaces(*text));
}

}  // namespace bloat
