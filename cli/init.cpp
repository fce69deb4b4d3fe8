#include <fmt/core.h>

#include <array>

#include "bloat/base/text.hpp"
#include "cli/commands.hpp"
#include "cli/setup/address_plan.hpp"
#include "cli/setup/advice.hpp"
#include "cli/setup/operands.hpp"
#include "cli/setup/other_labs.hpp"
#include "cli/setup/service.hpp"
#include "cli/setup/templates.hpp"
#include "cli/setup/transaction.hpp"

namespace bloat::cli {
namespace {

constexpr auto init_options = std::to_array<Option>({
    {.name = "endpoint",
     .value = "HOST[:PORT]",
     .help = "where sites find this hub (default port: the first free one from 3252)"},
    {.name = "address",
     .value = "PREFIX",
     .help = "the hub's address in the lab, whose subnet the sites share; repeatable",
     .is_list = true},
    {.name = "mode", .value = "MODE", .help = "tun (default) routes packets, tap makes a switch"},
    {.name = "network",
     .value = "PREFIX",
     .help = "a LAN behind the hub that sites may reach; repeatable",
     .is_list = true},
    {.name = "websocket",
     .value = "URL",
     .help = "a wss:// address that leads to the hub's TCP port, for sites whose UDP is blocked"},
});

Mode mode_option(const Arguments& arguments) {
  const std::string word = arguments.text("mode").value_or("tun");
  for (const Mode mode : {Mode::tun, Mode::tap}) {
    if (equals_ignoring_case(word, to_string(mode))) return mode;
  }
  throw UsageError(fmt::format("--mode is tun or tap, not '{}'", printable(word)));
}

std::vector<Prefix> address_option(const Arguments& arguments, Mode mode) {
  auto addresses = prefix_option(arguments, "address", max_lab_addresses);
  if (addresses.empty() && mode == Mode::tun) {
    throw UsageError("give the hub's address in the lab, as in --address 198.51.100.1/24");
  }
  for (const Prefix& address : addresses) {
    const auto refuse = [&](std::string_view why) {
      throw UsageError(fmt::format("--address {} {}", to_string(address), why));
    };
    if (address == host_prefix(address.address)) {
      refuse(fmt::format("leaves no room for sites; give the subnet's size, as in {}/{}",
                         to_string(address.address), address.address.is_v6() ? 64 : 24));
    }
    if (address.address.is_link_local()) refuse("is link-local, and a lab's must be routable");
    if (!is_usable(address)) {
      const Prefix first{free_address(address, {}).value_or(address.address), address.length};
      refuse(fmt::format("is not a host's address; try {}", to_string(first)));
    }
    for (const Prefix& other : addresses) {
      if (&other != &address && overlap(address, other)) refuse("overlaps " + to_string(other));
    }
  }
  return addresses;
}

/// All but the endpoint, whose port depends on the host's other labs.
HubDescription hub_of_options(const Arguments& arguments) {
  HubDescription hub{.websocket_url = websocket_option(arguments).value_or(""),
                     .mode = mode_option(arguments)};
  hub.addresses = address_option(arguments, hub.mode);
  hub.networks = network_option(arguments, hub.addresses);
  return hub;
}

void check_endpoint(const std::string& typed, const HubDescription& hub) {
  const auto outer = socket_address_of(endpoint_option(typed, default_udp_port));
  for (const Prefix& address : hub.addresses) {
    if (!outer || !overlap(address, host_prefix(outer->address))) continue;
    throw UsageError(fmt::format(
        "--endpoint {} lies in the lab's own subnet {}; give --address one that is not in use",
        to_string(outer->address), to_string(address.network())));
  }
}

Exit make_hub(const Arguments& arguments) {
  const LabFile lab(arguments.operands[0]);
  const auto endpoint = arguments.text("endpoint");
  if (!endpoint) throw UsageError("say where sites find this hub, as in --endpoint 192.0.2.1");
  HubDescription hub = hub_of_options(arguments);
  check_endpoint(*endpoint, hub);

  prepare_folder(lab);
  {
    Transaction files(lab.path());
    const OtherLabs others(lab, hub.addresses);
    hub.endpoint = endpoint_option(*endpoint, others.free_port());
    const std::string text = hub_configuration(hub, others.free_interface());
    interpret_without_keys(lab, parse_configuration(lab, as_octets(text)));
    files.create(lab.path(), as_octets(text), configuration_mode);
    files.commit();
  }
  tell(fmt::format("Wrote {}. Sites will call {}: let that port in, for UDP and TCP.",
                   lab.path_word(), to_string(hub.endpoint)));
  if (!hub.websocket_url.empty()) {
    tell(fmt::format("Have the web server at {} pass WebSocket on to this host's TCP port {}.",
                     hub.websocket_url, static_cast<unsigned>(port_of(hub.endpoint))));
  }
  warn_of_clashes(hub.addresses);
  warn_of_privileged_port(lab, port_of(hub.endpoint));
  advise_on_lans(hub.networks);
  const Exit outcome = start_daemon(lab);
  tell(fmt::format("Invite a site with: bloat invite {} SITE", lab.operand_word()));
  return outcome;
}

}  // namespace

const Command init_command{
    .name = "init",
    .summary = "Make this host the hub of a new lab",
    .synopsis = "LAB --endpoint HOST[:PORT] --address PREFIX [OPTIONS]",
    .details =
        "LAB is a name, which means /etc/bloat/LAB.conf and the service bloatd@LAB, or a\n"
        "path: anything with a slash, or that ends in .conf.\n",
    .options = init_options,
    .examples =
        "  bloat init lab --endpoint 192.0.2.1 --address 198.51.100.1/24\n"
        "  bloat init ./switch.conf --endpoint hub.example:4000 --mode tap\n"
        "  bloat init lab --endpoint hub.example --address 198.51.100.1/24 \\\n"
        "             --websocket wss://hub.example/bloat\n",
    .min_operands = 1,
    .max_operands = 1,
    .run = make_hub,
};

}  // namespace bloat::cli
