// From the command line and the files that it names to Settings. Every Error here is a whole
// message, file and line included.
#pragma once

#include <memory>
#include <span>

#include "bloat/base/result.hpp"
#include "common/config/settings.hpp"

namespace bloat {

/// The exit status for wrong usage or a bad configuration, after which systemd does not restart.
inline constexpr int exit_bad_configuration = 2;

enum class Action : std::uint8_t { run, check_config, show_help, show_version };

struct Reload {
  ReloadableSettings settings;
  std::vector<std::string_view> needs_restart;  ///< Keys that changed, to no effect for now.
};

class Loader {
 public:
  /// Takes the arguments after the program's name. Reads no file.
  static Result<Loader> from_arguments(const std::vector<std::string>& arguments,
                                       CarrierTypes carriers);

  Loader(Loader&& other) noexcept;
  Loader& operator=(Loader&& other) noexcept;
  ~Loader();

  [[nodiscard]] Action action() const;
  /// Empty if there is no configuration file.
  [[nodiscard]] const std::string& config_path() const;

  /// Reads the configuration file and the keys. Needs no privileges, and resolves no names.
  Result<Settings> load();

  /// The key files that --check-config has passed over, because this user may not read them.
  [[nodiscard]] const std::vector<std::string>& unchecked_keys() const;

  /// Reads them again. What it returns suits `running`, whatever the file now says.
  Result<Reload> reload(const FixedSettings& running);

 private:
  struct State;
  explicit Loader(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

/// The text of --help.
std::string help_text(CarrierTypes carriers);

}  // namespace bloat
