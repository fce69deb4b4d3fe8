#include <fmt/core.h>
#include <unistd.h>

#include "bloat/base/text.hpp"
#include "cli/commands.hpp"
#include "cli/interrupt.hpp"
#include "cli/setup/address_plan.hpp"
#include "cli/setup/advice.hpp"
#include "cli/setup/armour.hpp"
#include "cli/setup/other_labs.hpp"
#include "cli/setup/service.hpp"
#include "cli/setup/templates.hpp"
#include "cli/setup/transaction.hpp"
#include "common/text/errno.hpp"

namespace bloat::cli {
namespace {

constexpr auto join_options = std::to_array<Option>({
    {.name = "proxy", .value = "URL", .help = "an HTTP proxy to go through if UDP is blocked"},
});

/// Whether to stop reading, now that the input has paused after `text`. A pasted line needs no
/// Ctrl-D after it.
bool is_paste_over(std::string_view text, bool from_terminal) {
  const Unarmoured found = unarmour(text);
  if (found.contents) return true;
  if (!from_terminal || trim(text).empty()) return false;
  if (!found.has_begun || !found.needs_more) return true;
  tell("That is only a part of it. Paste the rest, or give up with Ctrl-D.");
  return false;
}

std::string read_paste() {
  constexpr std::chrono::milliseconds pause{200};
  const bool from_terminal = ::isatty(STDIN_FILENO) != 0;
  if (from_terminal) tell("Paste the line from `bloat invite`, and press Enter:");
  TextDecoder decoder;
  std::string text;
  std::array<std::uint8_t, 4096> piece{};
  while (true) {
    const ssize_t size = ::read(STDIN_FILENO, piece.data(), piece.size());
    if (size < 0) throw Failure("cannot read standard input: " + to_string(Errno{errno}));
    must(decoder.feed(Bytes(piece).first(size), size == 0, text), "standard input");
    if (text.size() > max_invitation_text) {
      throw Failure(fmt::format("standard input has more than {} MiB; give only the invitation",
                                max_invitation_text >> 20));
    }
    if (size == 0) return text;
    await_readable(STDIN_FILENO, pause);
    if (!is_readable(STDIN_FILENO) && is_paste_over(text, from_terminal)) return text;
  }
}

void write_site(const LabFile& lab, const Invitation& invitation, const std::string& proxy) {
  prepare_folder(lab);
  Transaction files(lab.path());
  const std::string text = site_configuration(
      invitation, OtherLabs(lab, invitation.addresses).free_interface(), lab.key_name(), proxy);
  interpret_without_keys(lab, parse_configuration(lab, as_octets(text)));
  files.create(lab.key_path(lab.key_name()), as_octets(to_hex(invitation.key.secret()) + "\n"),
               key_mode, key_owner(lab));
  const bool has_password = proxy.find('@') != std::string::npos;
  files.create(lab.path(), as_octets(text), has_password ? key_mode : configuration_mode,
               has_password ? key_owner(lab) : std::nullopt);
  files.commit();
}

Exit join_lab(const Arguments& arguments) {
  const LabFile lab(arguments.operands[0]);
  if (arguments.operands.size() > 1) {
    throw UsageError("give the invitation on standard input, where other users cannot see it");
  }
  const std::string proxy = arguments.text("proxy").value_or("");
  if (!proxy.empty() && !is_safe_proxy_url(proxy)) {
    throw UsageError(
        "--proxy is not like http://proxy.example:3128; in a password, write # as %23");
  }
  refuse_existing(lab.path());
  const Invitation invitation = must(read_invitation(read_paste()));
  if (!proxy.empty() && !invitation.hub.takes_websocket) {
    throw Failure("this hub takes no WebSocket, so --proxy cannot reach it; it needs listen-tcp");
  }
  write_site(lab, invitation, proxy);

  const HubDescription& hub = invitation.hub;
  tell(fmt::format("Wrote {}. This host is {}{}{}, and calls the hub at {}.", lab.path_word(),
                   invitation.site, invitation.addresses.empty() ? "" : " at ",
                   list_of(invitation.addresses), to_string(hub.endpoint)));
  if (!hub.networks.empty()) tell(fmt::format("It routes {} to the hub.", list_of(hub.networks)));
  warn_of_clashes(invitation.addresses);
  warn_of_clashes(hub.networks);
  advise_on_lans(invitation.networks);
  if (proxy.empty() && hub.takes_websocket) advise_on_proxy(lab);
  const Exit outcome = start_daemon(lab);
  tell("Test it with: bloat doctor " + lab.operand_word());
  return outcome;
}

}  // namespace

const Command join_command{
    .name = "join",
    .summary = "Join a lab with the line from 'bloat invite'",
    .synopsis = "LAB [--proxy URL] [< FILE]",
    .details =
        "It reads the line from standard input, however a mail program has wrapped or\n"
        "quoted it. LAB is this host's name for the lab, or a path, as for 'bloat init'.\n",
    .options = join_options,
    .examples =
        "  bloat join lab\n"
        "  bloat join ./lab.conf < invitation.txt\n",
    .min_operands = 1,
    .max_operands = SIZE_MAX,  // The usual message about an extra operand would quote the key.
    .run = join_lab,
};

}  // namespace bloat::cli
