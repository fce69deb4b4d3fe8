#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <set>

#include "cli/doctor/setup.hpp"
#include "cli/setup/service.hpp"
#include "common/config/loader.hpp"

namespace bloat::cli {
namespace {

/// Root can read any key, so only the owners tell whether the service can.
void check_key_owners(const Setup& setup, const LabFile& lab, Findings& findings) {
  const auto user = managed_unit(lab) ? service_user() : std::nullopt;
  if (!user) return;
  std::set<std::string> unreadable;
  const auto check = [&](const Section& section) {
    const Entry* entry = section.find("key-file");
    struct stat key {};
    if (entry != nullptr && ::stat(lab.key_path(entry->value).c_str(), &key) == 0 &&
        key.st_uid != *user) {
      unreadable.insert(shell_word(lab.key_path(entry->value).string()));
    }
  };
  check(setup.config.general);
  for (const PeerSection& peer : setup.config.peers) check(peer.keys);
  for (const std::string& key : unreadable) {
    findings.push_back({fmt::format("The service runs as the user bloat, who cannot read {}.", key),
                        {"Run: chown bloat " + key}});
  }
}

void check_is_current(const Setup& setup, const Snapshot& status, Findings& findings) {
  const auto report = [&](const std::string& difference) {
    findings.push_back(
        {fmt::format("The daemon has not read {} since {}.", setup.where(), difference),
         {"Run: " + setup.reload_command()}});
  };
  for (const PeerSection& peer : setup.config.peers) {
    if (status.find_peer(peer.name) == nullptr) return report(peer.name + " was added");
  }
  // A site also has the peers that its hub has introduced, and a link those that it has heard.
  const bool learns_peers = !has_udp_carrier(setup.config) ||
                            std::ranges::any_of(setup.config.peers, [](const PeerSection& peer) {
                              return peer.keys.find("introducer") != nullptr;
                            });
  if (learns_peers) return;
  for (const PeerSnapshot& peer : status.peers) {
    if (setup.section_of(peer.name) == nullptr) return report(peer.name + " was removed");
  }
}

}  // namespace

void check_files(Setup& setup, Findings& findings) {
  if (!setup.file) return;
  const LabFile& lab = *setup.file;
  try {
    setup.config = parse_configuration(lab, read_configuration(lab));
    // Only bloatd knows the other carriers.
    if (has_udp_carrier(setup.config)) {
      const std::array carriers{&udp_carrier_type};
      must(must(Loader::from_arguments({"--config", lab.path(), "--check-config"}, carriers))
               .load());
    }
  } catch (const Failure& mistake) {
    findings.push_back({fmt::format("The configuration cannot be used: {}", mistake.what()),
                        {fmt::format("Mend it, and test it with: bloatd --config {} --check-config",
                                     lab.path_word())}});
    return;
  }
  check_key_owners(setup, lab, findings);
}

void check_daemon(const Setup& setup, Findings& findings) {
  if (!setup.file) return;
  if (setup.daemon) return check_is_current(setup, setup.daemon->status, findings);
  const auto unit = managed_unit(*setup.file);
  Finding stopped{unit ? fmt::format("The service {} is not running.", *unit)
                       : fmt::format("The daemon for {} is not running.", setup.where()),
                  {"Start it, as root, with: " + start_command(*setup.file)}};
  if (unit) stopped.advice.push_back("If it stops again, see why with: journalctl -eu " + *unit);
  findings.push_back(std::move(stopped));
}

}  // namespace bloat::cli
