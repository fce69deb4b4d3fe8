// All that a site must know to join a lab, and the line that carries it. docs/joining.md has the
// format.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/config/settings.hpp"

namespace bloat::cli {

inline constexpr std::size_t max_lab_addresses = 4;
inline constexpr std::size_t max_lab_networks = 32;  ///< Behind the hub, and behind each site.
inline constexpr std::size_t max_invitation_text = 1 << 20;  ///< With the mail around it.

/// How a site finds the hub, and what the lab is like.
struct HubDescription {
  Endpoint endpoint;
  bool takes_websocket = true;
  std::string websocket_url;  ///< Empty for the TCP port of `endpoint`.
  Mode mode = Mode::tun;
  unsigned mtu = 1500;
  std::vector<Prefix> addresses;  ///< The hub's own, each with the size of its subnet.
  std::vector<Prefix> networks;   ///< The LANs behind the hub.

  bool operator==(const HubDescription&) const = default;
};

struct Invitation {
  HubDescription hub;
  std::string site;
  Key key;
  std::vector<Prefix> addresses;
  std::vector<Prefix> networks;  ///< The LANs behind the site.

  bool operator==(const Invitation&) const = default;
};

/// From 1 to 64 letters, digits, dots, hyphens and underscores, of which the first is a letter or a
/// digit. Such a name is safe as a section's, a file's and a systemd instance's.
bool is_safe_name(std::string_view text);
/// A ws:// or wss:// URL that is a single word in a configuration file.
bool is_safe_websocket_url(std::string_view text);
/// The same for the URL of an HTTP proxy.
bool is_safe_proxy_url(std::string_view text);
/// One host's address or name. A port that is left out is `default_port`.
std::optional<Endpoint> parse_hub_endpoint(std::string_view text, Port default_port);
Port port_of(const Endpoint& endpoint);

/// The line, without a line end.
std::string to_line(const Invitation& invitation);

/// Finds the invitation in `text`, where it may be wrapped, indented and quoted, and may stand
/// among other words. An Error never quotes it.
Result<Invitation> read_invitation(std::string_view text);

}  // namespace bloat::cli
