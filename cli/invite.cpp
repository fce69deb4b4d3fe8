#include <fmt/core.h>

#include <array>

#include "bloat/base/text.hpp"
#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/setup/address_plan.hpp"
#include "cli/setup/hub_file.hpp"
#include "cli/setup/operands.hpp"
#include "cli/setup/secret_output.hpp"
#include "cli/setup/service.hpp"
#include "cli/setup/transaction.hpp"

namespace bloat::cli {
namespace {

constexpr auto invite_options = std::to_array<Option>({
    {.name = "network",
     .value = "PREFIX",
     .help = "a LAN behind the site, which the other sites then learn; repeatable",
     .is_list = true},
    {.name = "endpoint",
     .value = "HOST[:PORT]",
     .help = "where this site finds the hub (default: as given to init)"},
    {.name = "websocket",
     .value = "URL",
     .help = "where this site turns if UDP is blocked (default: as given to init)"},
});

Invitation admit_site(const LabFile& lab, const std::string& site, const Arguments& arguments) {
  read_configuration(lab);  // Reports a missing file, before locking its folder fails.
  const auto running_as = user_of_daemon(lab);  // Asked before locking, as it takes a while.
  Transaction files(lab.path());
  HubFile file(lab);
  if (const PeerSection* other = file.find_site(site)) {
    throw Failure(fmt::format(
        "the name {0} is in use in {1}; choose another, or first run: bloat revoke {2} {0}",
        other->name, lab.path_word(), lab.operand_word()));
  }
  const std::string key_text = must(generate_key_file());
  Invitation invitation{
      .hub = file.describe(arguments.text("endpoint"), websocket_option(arguments)),
      .site = site,
      .key = must(parse_key_file(as_octets(key_text)))};
  invitation.addresses = file.free_addresses(invitation.hub);
  invitation.networks = network_option(arguments, invitation.hub.addresses);

  const std::string key_name = lab.key_name(site);
  file.add_site(invitation, key_name);
  files.create(lab.key_path(key_name), as_octets(key_text), key_mode,
               running_as ? running_as : key_owner(lab, file.settings().user));
  files.replace(lab.path(), file.contents());
  refuse_to_replace(lab.path(), "-");
  if (!keep_output_private()) warn("others can read the file that the invitation goes to");
  // Before the commit, so that a line that cannot be printed does not use up the name.
  print(to_line(invitation) + "\n");
  files.commit();
  return invitation;
}

Exit invite_site(const Arguments& arguments) {
  const LabFile lab(arguments.operands[0]);
  const std::string site = site_name(arguments.operands[1]);
  const Invitation invitation = admit_site(lab, site, arguments);
  tell(
      fmt::format("Invited {0}{1}{2}. The line is a secret: whoever has it can join as {0}.\n"
                  "Send it privately, and paste it there into: bloat join {3}",
                  site, invitation.addresses.empty() ? "" : " as ", list_of(invitation.addresses),
                  lab.unit() ? lab.operand_word() : "LAB"));
  return reload_daemon(lab, IfStopped::start,
                       [&](const Snapshot& hub) { return hub.find_peer(site) != nullptr; });
}

}  // namespace

const Command invite_command{
    .name = "invite",
    .summary = "Admit a site to a lab, and print the line with which it joins",
    .synopsis = "LAB SITE [--network PREFIX]...",
    .details =
        "Run it on the hub. The site gets a key of its own and the next free address.\n"
        "The line holds that key, so keep it secret.\n",
    .options = invite_options,
    .examples =
        "  bloat invite lab east\n"
        "  bloat invite lab west --network 203.0.113.0/24 | ssh root@west bloat join lab\n",
    .min_operands = 2,
    .max_operands = 2,
    .run = invite_site,
};

}  // namespace bloat::cli
