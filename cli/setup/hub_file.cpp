#include "cli/setup/hub_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "bloat/base/text.hpp"
#include "cli/command.hpp"
#include "cli/setup/address_plan.hpp"
#include "cli/setup/operands.hpp"
#include "cli/setup/templates.hpp"
#include "common/config/values.hpp"
#include "common/text/words.hpp"

namespace bloat::cli {
namespace {

std::set<std::uint64_t> lines_of(const PeerSection& section) {
  std::set<std::uint64_t> lines{section.line};
  for (const OptionSpec& option : all_options()) {
    for (const Entry& entry : section.keys.all(option.name)) {
      if (entry.line) lines.insert(*entry.line);
    }
  }
  return lines;
}

/// The URL of the hub's own TCP port, or "" if that has the number of the UDP port.
std::string own_websocket_url(const FixedSettings& fixed, const Endpoint& endpoint) {
  const Port udp = fixed.listen ? fixed.listen->port : default_udp_port;
  if (!fixed.listen_tcp || fixed.listen_tcp->port == udp) return {};
  const std::string host = to_string(endpoint);
  return fmt::format("ws://{}:{}/", host.substr(0, host.rfind(':')),
                     static_cast<unsigned>(fixed.listen_tcp->port));
}

}  // namespace

HubFile::HubFile(LabFile lab) : lab_(std::move(lab)), text_(read_configuration(lab_)) {
  parse();
  if (!settings_.fixed.keyed) refuse("its peers have no keys; `bloat init` makes a hub that has");
  if (std::ranges::any_of(settings_.reloadable.peers, &PeerSettings::lone)) {
    refuse("it is for one peer alone; make that a [peer.NAME] section first");
  }
}

void HubFile::parse() {
  config_ = parse_configuration(lab_, text_.contents());
  if (!has_udp_carrier(config_)) refuse("a hub needs `carrier = udp`; `bloat init` makes one");
  settings_ = interpret_without_keys(lab_, config_);
}

void HubFile::refuse(std::string_view why, const Entry* entry) const {
  const Error error{.cause = std::string(why),
                    .line = entry != nullptr ? entry->line : std::nullopt};
  throw Failure(error.message(printable(lab_.path().string(), 200)));
}

void HubFile::describe_websocket(HubDescription& hub, std::optional<std::string> url) const {
  const FixedSettings& fixed = settings_.fixed;
  const Entry* entry = url ? nullptr : config_.general.find("invite-websocket");
  const auto is_wanted = entry != nullptr ? parse_switch(entry->value) : std::nullopt;
  if (entry != nullptr && !is_wanted.has_value()) {
    if (!is_safe_websocket_url(entry->value)) {
      refuse("invite-websocket is not yes, no, or a URL like wss://hub.example/bloat", entry);
    }
    url = entry->value;
  }
  if (url && !fixed.listen_tcp) {
    refuse("WebSocket needs a TCP port; add `listen-tcp = yes`, and restart the hub", entry);
  }
  hub.takes_websocket = fixed.listen_tcp && is_wanted.value_or(true);
  if (hub.takes_websocket) hub.websocket_url = url.value_or(own_websocket_url(fixed, hub.endpoint));
}

HubDescription HubFile::describe(const std::optional<std::string>& endpoint,
                                 const std::optional<std::string>& websocket) const {
  const FixedSettings& fixed = settings_.fixed;
  const Port port = fixed.listen ? fixed.listen->port : default_udp_port;
  if (port == Port{}) refuse("this is a site, with no fixed port; invite on the lab's hub");
  HubDescription hub{.mode = fixed.mode, .mtu = fixed.mtu};
  if (endpoint) {
    hub.endpoint = endpoint_option(*endpoint, port);
  } else if (const Entry* entry = config_.general.find("invite-endpoint")) {
    const auto written = parse_hub_endpoint(entry->value, port);
    if (!written) refuse("invite-endpoint is not like 192.0.2.1:3252 or hub.example", entry);
    hub.endpoint = *written;
  } else {
    refuse("it does not say where sites find this hub; add invite-endpoint, or give --endpoint");
  }

  describe_websocket(hub, websocket);

  for (const Prefix& address : fixed.addresses) {
    const auto holds_it = [&](const Prefix& subnet) { return overlap(subnet, address); };
    if (address.address.is_link_local() || std::ranges::any_of(hub.addresses, holds_it)) continue;
    // An address without a subnet has no room for sites, but they can reach it.
    (address == host_prefix(address.address) ? hub.networks : hub.addresses).push_back(address);
  }
  for (const Prefix& network : prefixes_in(lab_, config_.general, "invite-networks")) {
    hub.networks.push_back(network.network());
  }
  if (hub.addresses.empty() && hub.mode == Mode::tun) {
    refuse("the hub has no subnet for sites; give it one, as in `address = 198.51.100.1/24`");
  }
  if (hub.addresses.size() > max_lab_addresses || hub.networks.size() > max_lab_networks) {
    refuse(fmt::format("an invitation holds at most {} subnets and {} invite-networks",
                       max_lab_addresses, max_lab_networks));
  }
  return hub;
}

const PeerSection* HubFile::find_site(std::string_view name) const {
  const auto found = std::ranges::find_if(config_.peers, [&](const PeerSection& peer) {
    return equals_ignoring_case(peer.name, name);
  });
  return found != config_.peers.end() ? &*found : nullptr;
}

std::vector<Prefix> HubFile::free_addresses(const HubDescription& hub) const {
  std::vector<Prefix> taken;
  taken.reserve(settings_.fixed.addresses.size() + settings_.reloadable.peers.size());
  for (const Prefix& own : settings_.fixed.addresses) taken.push_back(host_prefix(own.address));
  for (const Route& route : settings_.reloadable.routes) {
    if (route.via) taken.push_back(host_prefix(*route.via));
  }
  for (const PeerSettings& peer : settings_.reloadable.peers) {
    taken.insert(taken.end(), peer.allowed_ips.begin(), peer.allowed_ips.end());
    for (const IpAddress& address : peer.addresses) taken.push_back(host_prefix(address));
  }
  std::vector<Prefix> addresses;
  for (const Prefix& subnet : hub.addresses) {
    const auto address = free_address(subnet, taken);
    if (!address) {
      refuse(fmt::format("the subnet {} is full; revoke a site, or widen the hub's address",
                         to_string(subnet.network())));
    }
    addresses.push_back({*address, subnet.length});
  }
  return addresses;
}

void HubFile::refuse_taken(const Prefix& network, const HubDescription& hub) const {
  const auto check = [&](const std::vector<Prefix>& others, std::string_view owner) {
    for (const Prefix& other : others) {
      if (other.length == 0 || !overlap(network, other)) continue;
      refuse(fmt::format("{} overlaps {}, which is behind {}; a network can be in one place only",
                         to_string(network), to_string(other), owner));
    }
  };
  check(hub.networks, "the hub");
  for (const PeerSettings& peer : settings_.reloadable.peers) check(peer.allowed_ips, peer.name);
}

void HubFile::add_site(const Invitation& invitation, const std::string& key_name) {
  for (const Prefix& network : invitation.networks) refuse_taken(network, invitation.hub);
  text_.append_paragraph(site_section(invitation, key_name));
  parse();
}

/// A site is known by its key, so removing its section is no revocation while that key stays.
void HubFile::refuse_shared_key(const PeerSection& site) const {
  const auto& peers = settings_.reloadable.peers;
  const PeerSettings& own = *std::ranges::find(peers, site.name, &PeerSettings::name);
  for (const PeerSettings& other : peers) {
    if (&other == &own || other.key != own.key) continue;
    refuse(
        fmt::format("{0} has the same key as {1}, and could go on under that name; first give "
                    "{1} a key-file of its own",
                    own.name, other.name));
  }
  if (const Entry* key = config_.general.find("key-file"); key != nullptr && peers.size() == 1) {
    refuse(fmt::format("with no sections left, this key would admit any caller; first move it "
                       "into [peer.{}]",
                       site.name),
           key);
  }
}

std::optional<std::filesystem::path> HubFile::remove_site(const std::string& name) {
  const PeerSection* site = find_site(name);
  if (site == nullptr) {
    std::vector<std::string_view> names;
    names.reserve(config_.peers.size());
    for (const PeerSection& peer : config_.peers) names.emplace_back(peer.name);
    refuse(fmt::format(
        "there is no site '{}'{}", printable(name),
        names.empty() ? "" : fmt::format("; did you mean '{}'?", nearest_name(name, names))));
  }
  refuse_shared_key(*site);
  const std::string key_name = lab_.key_name(site->name);
  const auto uses_key = [&](const Section& section) {
    const Entry* entry = section.find("key-file");
    std::error_code missing;
    return entry != nullptr && std::filesystem::equivalent(lab_.key_path(entry->value),
                                                           lab_.key_path(key_name), missing);
  };
  const bool is_its_own_key =
      uses_key(site->keys) && !uses_key(config_.general) &&
      std::ranges::count_if(config_.peers, uses_key, &PeerSection::keys) == 1;

  text_.remove_lines(lines_of(*site));
  if (config_.peers.size() == 1 && config_.general.find("require-keys") == nullptr) {
    text_.append_paragraph("# A hub with no peers needs this to run.\nrequire-keys = yes\n");
  }
  parse();
  return is_its_own_key ? std::optional(lab_.key_path(key_name)) : std::nullopt;
}

}  // namespace bloat::cli
