#include "cli/setup/invitation.hpp"

#include <algorithm>
#include <cctype>

#include "bloat/base/cursor.hpp"
#include "cli/setup/armour.hpp"
#include "common/net/url.hpp"
#include "common/text/words.hpp"

namespace bloat::cli {
namespace {

constexpr std::uint8_t tap_flag = 1;
constexpr std::uint8_t websocket_flag = 2;

/// Whether a configuration file would read a URL as it is, with no comment, quote or new line.
bool is_one_word(std::string_view url) {
  return std::ranges::all_of(url, [](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 ||
           std::string_view("-._~:/[]?=&%+@!*").find(c) != std::string_view::npos;
  });
}

void write_text(WriteCursor& out, std::string_view text) {
  out.write<std::uint8_t>(text.size());
  out.append(as_octets(text));
}

void write_prefixes(WriteCursor& out, const std::vector<Prefix>& prefixes) {
  out.write<std::uint8_t>(prefixes.size());
  for (const Prefix& prefix : prefixes) {
    out.write<std::uint8_t>(prefix.address.size());
    out.append(prefix.address.octets());
    out.write<std::uint8_t>(prefix.length);
  }
}

std::string take_text(ReadCursor& in) {
  return std::string(as_text(in.take(in.read<std::uint8_t>())));
}

bool take_prefixes(ReadCursor& in, std::size_t most, std::vector<Prefix>& prefixes) {
  const std::size_t count = in.read<std::uint8_t>();
  while (prefixes.size() < count) {
    const Bytes octets = in.take(in.read<std::uint8_t>());
    const auto length = in.read<std::uint8_t>();
    if ((octets.size() != 4 && octets.size() != 16) || length > 8 * octets.size()) return false;
    prefixes.push_back({IpAddress(octets), length});
  }
  return count <= most;
}

/// Anybody can compute a checksum, so every field is held to what `bloat invite` could have made.
std::optional<Invitation> unpack_invitation(Bytes octets) {
  ReadCursor in(octets);
  Invitation invitation{.key = Key(in.read_array<Key::size>())};
  HubDescription& hub = invitation.hub;
  const auto flags = in.read<std::uint8_t>();
  hub.mode = (flags & tap_flag) != 0 ? Mode::tap : Mode::tun;
  hub.takes_websocket = (flags & websocket_flag) != 0;
  hub.mtu = in.read<std::uint16_t>();
  invitation.site = take_text(in);
  const auto endpoint = parse_hub_endpoint(take_text(in), default_udp_port);
  hub.websocket_url = take_text(in);
  const bool has_lists = take_prefixes(in, max_lab_addresses, hub.addresses) &&
                         take_prefixes(in, max_lab_networks, hub.networks) &&
                         take_prefixes(in, max_lab_addresses, invitation.addresses) &&
                         take_prefixes(in, max_lab_networks, invitation.networks);
  if (!has_lists || !in.ok() || !endpoint || !is_safe_name(invitation.site) ||
      (!hub.websocket_url.empty() && !is_safe_websocket_url(hub.websocket_url))) {
    return std::nullopt;
  }
  hub.endpoint = *endpoint;
  return invitation;
}

}  // namespace

bool is_safe_name(std::string_view text) {
  return is_plain_name(text, 64) && std::isalnum(static_cast<unsigned char>(text.front())) != 0;
}

bool is_safe_websocket_url(std::string_view text) {
  return text.size() <= UINT8_MAX && is_one_word(text) && parse_websocket_url(text);
}

bool is_safe_proxy_url(std::string_view text) { return is_one_word(text) && parse_proxy_url(text); }

std::optional<Endpoint> parse_hub_endpoint(std::string_view text, Port default_port) {
  constexpr std::size_t longest = UINT8_MAX - std::string_view("[]:65535").size();
  auto endpoint = parse_endpoint(text);
  if (auto* host = endpoint ? std::get_if<HostName>(&*endpoint) : nullptr) {
    if (host->port == Port{}) host->port = default_port;
    return host->name.size() <= longest ? endpoint : std::nullopt;
  }
  auto address = endpoint ? socket_address_of(*endpoint) : std::nullopt;
  if (!address || !address->address.is_host()) return std::nullopt;
  if (address->port == Port{}) address->port = default_port;
  return Location(*address);
}

Port port_of(const Endpoint& endpoint) {
  if (const auto* host = std::get_if<HostName>(&endpoint)) return host->port;
  return socket_address_of(endpoint).value_or(SocketAddress{}).port;
}

std::string to_line(const Invitation& invitation) {
  const HubDescription& hub = invitation.hub;
  std::array<std::uint8_t, max_armoured_size> octets{};
  WriteCursor out(octets);
  out.append(invitation.key.secret());
  out.write<std::uint8_t>((hub.mode == Mode::tap ? tap_flag : 0) |
                          (hub.takes_websocket ? websocket_flag : 0));
  out.write<std::uint16_t>(hub.mtu);
  write_text(out, invitation.site);
  write_text(out, to_string(hub.endpoint));
  write_text(out, hub.websocket_url);
  write_prefixes(out, hub.addresses);
  write_prefixes(out, hub.networks);
  write_prefixes(out, invitation.addresses);
  write_prefixes(out, invitation.networks);
  return armour(out.written());
}

Result<Invitation> read_invitation(std::string_view text) {
  const Unarmoured found = unarmour(text);
  if (!found.contents) return found.contents.error();
  auto invitation = unpack_invitation(*found.contents);
  if (!invitation) {
    return Error{"the invitation holds something that `bloat invite` never writes; do not use it"};
  }
  return std::move(*invitation);
}

}  // namespace bloat::cli
