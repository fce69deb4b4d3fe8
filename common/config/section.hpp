// Settings as they were typed: text, and where it stood.
#pragma once

#include <map>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "bloat/base/result.hpp"
#include "common/config/options.hpp"

namespace bloat {

/// A mistake in the settings. It never leaves this folder: the Loader turns it into an Error.
struct ConfigError : std::exception {
  explicit ConfigError(Error mistake) : error(std::move(mistake)) {}
  [[nodiscard]] const char* what() const noexcept override { return error.cause.c_str(); }

  Error error;  ///< It has a line if the mistake is in the file.
};

struct Entry {
  const OptionSpec* option = nullptr;
  std::string value;
  std::optional<std::uint64_t> line;  ///< None for a flag.

  /// Throws "KEY: why", or "--KEY: why".
  [[noreturn]] void refuse(std::string_view why) const;
  /// Throws "KEY: 'value' is not what".
  [[noreturn]] void expected(std::string_view what) const;
};

/// The flags, the top of a file, or one [peer.NAME].
class Section {
 public:
  /// Throws if the option is there already and is not a list.
  void add(Entry entry);
  /// Takes each of the other's options in place of its own.
  void override_with(const Section& other);

  /// The first entry for an option, or null.
  [[nodiscard]] const Entry* find(std::string_view name) const;
  [[nodiscard]] std::span<const Entry> all(std::string_view name) const;

 private:
  std::map<std::string_view, std::vector<Entry>> entries_;
};

struct PeerSection {
  std::string name;
  std::uint64_t line = 0;
  Section keys;

  /// Throws "[peer.NAME] why".
  [[noreturn]] void refuse(std::string_view why) const;
};

struct ConfigFile {
  Section general;
  std::vector<PeerSection> peers;
};

}  // namespace bloat
