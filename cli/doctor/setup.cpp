#include "cli/doctor/setup.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/setup/service.hpp"
#include "common/text/words.hpp"

namespace bloat::cli {
namespace {

std::optional<std::string> running_unit(const Setup& setup) {
  const auto unit = setup.file ? managed_unit(*setup.file) : std::nullopt;
  return unit && is_unit_active(*unit) ? unit : std::nullopt;
}

}  // namespace

std::vector<Prefix> listed_in(const Section& section, std::string_view key) {
  std::vector<Prefix> prefixes;
  for (const Entry& entry : section.all(key)) {
    for (const std::string_view word : split_at_any(entry.value, ", \t")) {
      if (const auto prefix = Prefix::parse(word)) prefixes.push_back(*prefix);
    }
  }
  return prefixes;
}

const Section* Setup::section_of(std::string_view peer) const {
  if (config.peers.empty()) return peer == "default" ? &config.general : nullptr;
  const auto found = std::ranges::find(config.peers, peer, &PeerSection::name);
  return found != config.peers.end() ? &found->keys : nullptr;
}

std::string Setup::where() const { return file ? file->path_word() : "the daemon's flags"; }

std::string Setup::reload_command() const {
  if (const auto unit = running_unit(*this)) return "systemctl reload " + *unit;
  return fmt::format("kill -HUP {}", daemon ? daemon->status.process : 0);
}

std::string Setup::restart_advice() const {
  const auto unit = running_unit(*this);
  return unit ? "Then run: systemctl restart " + *unit : "Then restart bloatd.";
}

}  // namespace bloat::cli
