#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/setup/hub_file.hpp"
#include "cli/setup/service.hpp"
#include "cli/setup/transaction.hpp"

namespace bloat::cli {
namespace {

/// Returns the site's name as the file spelled it.
std::string remove_from_files(const LabFile& lab, const std::string& typed) {
  read_configuration(lab);  // Reports a missing file, before locking its folder fails.
  Transaction files(lab.path());
  HubFile file(lab);
  const PeerSection* section = file.find_site(typed);
  std::string site = section != nullptr ? section->name : typed;
  const auto key = file.remove_site(site);
  files.replace(lab.path(), file.contents());
  files.commit();
  std::error_code error;
  if (key && !std::filesystem::remove(*key, error)) {
    warn(fmt::format("cannot remove {}: {}", shell_word(key->string()), error.message()));
  }
  return site;
}

Exit revoke_site(const Arguments& arguments) {
  const LabFile lab(arguments.operands[0]);
  const std::string site = remove_from_files(lab, arguments.operands[1]);
  tell(fmt::format("Removed {} from {}.", site, lab.path_word()));
  return reload_daemon(lab, IfStopped::leave,
                       [&](const Snapshot& hub) { return hub.find_peer(site) == nullptr; });
}

}  // namespace

const Command revoke_command{
    .name = "revoke",
    .summary = "End a site's access to a lab",
    .synopsis = "LAB SITE",
    .details =
        "Run it on the hub. The site's key stops working, its direct paths end, and its\n"
        "name and address become free.\n",
    .examples = "  bloat revoke lab east\n",
    .min_operands = 2,
    .max_operands = 2,
    .run = revoke_site,
};

}  // namespace bloat::cli
