// The URLs of WebSocket servers and of HTTP proxies.
#pragma once

#include "common/net/endpoint.hpp"

namespace bloat {

struct Url {
  std::string scheme;       ///< In lower case.
  std::string credentials;  ///< USER:PASSWORD, decoded. Empty for none.
  HostName host;            ///< The name may be an address. The port is 0 if it is left out.
  std::string path = "/";

  /// Reads [SCHEME://][USER:PASSWORD@]HOST[:PORT][/PATH].
  static std::optional<Url> parse(std::string_view text);
  bool operator==(const Url&) const = default;
};

/// Leaves out the credentials.
std::string to_string(const Url& url);

/// Reads a ws:// or wss:// URL, and fills in its port.
std::optional<Url> parse_websocket_url(std::string_view text);
/// Reads an http:// URL, whose scheme may be left out, and fills in its port.
std::optional<Url> parse_proxy_url(std::string_view text);

/// Whether a list in the form of the variable no_proxy covers `host`.
bool bypasses_proxy(std::string_view no_proxy, const std::string& host);

}  // namespace bloat
