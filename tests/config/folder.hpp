#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "common/config/loader.hpp"
#include "daemon/carrier/drivers.hpp"

namespace bloat {

inline Result<Loader> loader_for(const std::vector<std::string>& flags) {
  return Loader::from_arguments(flags, daemon::carrier_types());
}

/// A folder with the keys a.key and b.key, in which a test writes lab.conf.
class ConfigFolder : public testing::Test {
 protected:
  ConfigFolder() {
    std::string pattern = testing::TempDir() + "bloat-config-XXXXXX";
    folder_ = ::mkdtemp(pattern.data());
    write("a.key", std::string(64, 'a') + "\n");
    write("b.key", std::string(64, 'b') + "\n");
  }
  ~ConfigFolder() override { std::filesystem::remove_all(folder_); }

  [[nodiscard]] std::string path(std::string_view name) const { return folder_ / name; }

  std::string write(std::string_view name, std::string_view contents) const {
    std::ofstream(path(name)) << contents;
    std::filesystem::permissions(path(name), std::filesystem::perms(0600));
    return path(name);
  }

  static Result<Settings> load_flags(const std::vector<std::string>& flags) {
    auto loader = loader_for(flags);
    return loader ? loader->load() : loader.error();
  }

  Result<Settings> load(std::string_view text, std::vector<std::string> flags = {}) const {
    flags.insert(flags.end(), {"--config", write("lab.conf", text)});
    return load_flags(flags);
  }

  /// The settings; a refusal fails the test.
  static Settings accepted(const Result<Settings>& loaded) {
    if (!loaded) throw std::runtime_error(loaded.error().cause);
    return *loaded;
  }

  /// The message, without the folder's name.
  template <class T>
  [[nodiscard]] std::string refusal(const Result<T>& loaded) const {
    std::string message = loaded ? "(accepted)" : loaded.error().cause;
    const std::string prefix = path("");
    for (std::size_t at = 0; (at = message.find(prefix)) != std::string::npos;) {
      message.erase(at, prefix.size());
    }
    return message;
  }

 private:
  std::filesystem::path folder_;
};

inline Prefix prefix(std::string_view text) { return Prefix::parse(text).value(); }
inline Endpoint endpoint(std::string_view text) { return parse_endpoint(text).value(); }

inline Key key_of(std::uint8_t octet) {
  std::array<std::uint8_t, Key::size> octets{};
  octets.fill(octet);
  return Key(octets);
}

}  // namespace bloat
