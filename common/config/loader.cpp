#include "common/config/loader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>

#include "bloat/base/text.hpp"
#include "common/config/command_line.hpp"
#include "common/config/ini.hpp"
#include "common/config/interpret.hpp"
#include "common/config/key_files.hpp"
#include "common/text/errno.hpp"

namespace bloat {
namespace {

ConfigFile read_config_file(const std::string& path) {
  const SmallFile file = read_small_file(path, max_config_size);
  if (file.error == EFBIG) {
    throw ConfigError({fmt::format("larger than the {} MiB that a configuration may have",
                                   max_config_size >> 20)});
  }
  if (file.error != 0) throw ConfigError({"cannot read it: " + to_string(Errno{file.error})});
  return parse_ini(file.contents);
}

// Files that a configuration names are found beside it, wherever the daemon was started.
std::string path_beside(const Entry& entry, const std::string& config_path) {
  if (!entry.line || entry.value.starts_with('/')) return entry.value;
  return config_path.substr(0, config_path.rfind('/') + 1) + entry.value;
}

void locate_ca_file(Section& section, const std::string& config_path) {
  const Entry* entry = section.find("ca-file");
  if (entry == nullptr) return;
  const std::string path = path_beside(*entry, config_path);
  std::error_code error;
  if (!std::filesystem::exists(path, error) && !error) {
    entry->refuse(fmt::format("there is no file {}", printable(path, 200)));
  }
  Section located;
  located.add({entry->option, path, entry->line});
  section.override_with(located);
}

/// A trace is rotated away or emptied, which must not happen to a file that we read.
void check_trace_spares(const Section& general, const std::string& input) {
  const Entry* trace = general.find("trace");
  std::error_code ignored;
  if (trace != nullptr && std::filesystem::equivalent(trace->value, input, ignored)) {
    trace->refuse(fmt::format("this would overwrite {}; name another file", printable(input, 200)));
  }
}

/// The fixed key, if any, without whose new value the new peers make no sense.
std::optional<std::string_view> obstacle(const FixedSettings& running, const Settings& wanted) {
  const FixedSettings& fixed = wanted.fixed;
  const auto leaves_rfc = [](const auto& each) {
    return each.framing != Framing::xml || each.repair;
  };
  if (running.carrier->read_endpoint != fixed.carrier->read_endpoint) {
    return "carrier";
  }
  if (running.mode != fixed.mode) return "mode";
  if (running.keyed != fixed.keyed) return "key-file";
  if (running.strict &&
      (leaves_rfc(wanted.reloadable) || std::ranges::any_of(wanted.reloadable.peers, leaves_rfc))) {
    return "strict";
  }
  return std::nullopt;
}

}  // namespace

struct Loader::State {
  CarrierTypes carriers;
  Section flags;
  std::string config_path;  // Empty if there is none.
  KeyFiles keys;
};

Loader::Loader(std::unique_ptr<State> state) : state_(std::move(state)) {}
Loader::Loader(Loader&&) noexcept = default;
Loader& Loader::operator=(Loader&&) noexcept = default;
Loader::~Loader() = default;

Result<Loader> Loader::from_arguments(const std::vector<std::string>& arguments,
                                      CarrierTypes carriers) {
  auto state = std::make_unique<State>();
  state->carriers = carriers;
  try {
    state->flags = parse_command_line(arguments);
  } catch (const ConfigError& mistake) {
    return mistake.error;
  }
  if (const Entry* entry = state->flags.find("config")) state->config_path = entry->value;
  return Loader(std::move(state));
}

Action Loader::action() const {
  if (state_->flags.find("help")) return Action::show_help;
  if (state_->flags.find("version")) return Action::show_version;
  return state_->flags.find("check-config") ? Action::check_config : Action::run;
}

Result<Settings> Loader::load() {
  const std::string& path = state_->config_path;
  ConfigFile config;
  const auto read_key = [&](const Entry& entry) {
    const std::string file = path_beside(entry, path);
    check_trace_spares(config.general, file);
    auto key =
        action() == Action::check_config ? state_->keys.check(file) : state_->keys.read(file);
    if (!key) entry.refuse(key.error().cause);
    return *key;
  };
  try {
    if (!path.empty()) config = read_config_file(path);
    config.general.override_with(state_->flags);
    check_trace_spares(config.general, path);
    locate_ca_file(config.general, path);
    for (PeerSection& peer : config.peers) locate_ca_file(peer.keys, path);
    return interpret(config, state_->carriers, read_key);
  } catch (const ConfigError& mistake) {
    const bool in_a_flag = !mistake.error.line && mistake.error.cause.starts_with("--");
    return Error{mistake.error.message(in_a_flag ? "" : printable(path, 200))};
  }
}

const std::string& Loader::config_path() const { return state_->config_path; }

const std::vector<std::string>& Loader::unchecked_keys() const { return state_->keys.unchecked(); }

Result<Reload> Loader::reload(const FixedSettings& running) {
  auto wanted = load();
  if (!wanted) return wanted.error();
  if (const auto key = obstacle(running, *wanted)) {
    return Error{fmt::format("{}: the change to {} needs a restart, and the peers depend on it",
                             printable(state_->config_path, 200), *key)};
  }
  return Reload{std::move(wanted->reloadable), needs_restart(running, wanted->fixed)};
}

}  // namespace bloat
