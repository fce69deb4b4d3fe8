#include "common/net/url.hpp"

#include <algorithm>

#include "bloat/base/text.hpp"
#include "common/text/words.hpp"

namespace bloat {
namespace {

std::optional<std::string> percent_decoded(std::string_view text) {
  std::string decoded;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '%') {
      decoded += text[i];
      continue;
    }
    const std::optional<Buffer> octet = from_hex(text.substr(i + 1, 2));
    if (!octet || octet->size() != 1) return std::nullopt;
    decoded += static_cast<char>(octet->front());
    i += 2;
  }
  return decoded;
}

std::optional<HostName> parse_authority(std::string_view text) {
  const std::optional<Endpoint> endpoint = parse_endpoint(text);
  if (!endpoint) return std::nullopt;
  if (const auto* host = std::get_if<HostName>(&*endpoint)) return *host;
  const std::optional<SocketAddress> address = socket_address_of(*endpoint);
  if (!address || !address->address.is_host()) return std::nullopt;
  return HostName{to_string(address->address), address->port};
}

}  // namespace

std::optional<Url> Url::parse(std::string_view text) {
  // Nothing in a URL may end a line of an HTTP request.
  if (!std::ranges::all_of(text, [](char c) { return c > ' ' && c <= '~'; })) return std::nullopt;
  Url url;
  if (const std::size_t mark = text.find("://"); mark != std::string_view::npos) {
    url.scheme = lower_case(text.substr(0, mark));
    text.remove_prefix(mark + 3);
  }
  if (const std::size_t slash = text.find('/'); slash != std::string_view::npos) {
    url.path = text.substr(slash);
    text = text.substr(0, slash);
  }
  if (const std::size_t at = text.rfind('@'); at != std::string_view::npos) {
    const std::optional<std::string> credentials = percent_decoded(text.substr(0, at));
    if (!credentials) return std::nullopt;
    url.credentials = *credentials;
    text.remove_prefix(at + 1);
  }
  const std::optional<HostName> host = parse_authority(text);
  if (!host) return std::nullopt;
  url.host = *host;
  return url;
}

std::string to_string(const Url& url) {
  return url.scheme + "://" + to_string(url.host) + (url.path == "/" ? "" : url.path);
}

std::optional<Url> parse_websocket_url(std::string_view text) {
  std::optional<Url> url = Url::parse(text);
  if (!url || (url->scheme != "ws" && url->scheme != "wss") || !url->credentials.empty()) {
    return std::nullopt;
  }
  if (url->host.port == Port{}) url->host.port = url->scheme == "wss" ? Port{443} : Port{80};
  return url;
}

std::optional<Url> parse_proxy_url(std::string_view text) {
  std::optional<Url> url = Url::parse(text);
  if (!url || (url->scheme != "http" && !url->scheme.empty()) || url->path != "/") {
    return std::nullopt;
  }
  url->scheme = "http";
  if (url->host.port == Port{}) url->host.port = Port{80};
  return url;
}

bool bypasses_proxy(std::string_view no_proxy, const std::string& host) {
  const std::optional<IpAddress> address = IpAddress::parse(host);
  return std::ranges::any_of(split_at_any(no_proxy, ", "), [&](std::string_view entry) {
    if (const auto network = Prefix::parse(entry)) return address && network->contains(*address);
    if (entry.starts_with('.')) entry.remove_prefix(1);
    const std::string domain = lower_case(entry);
    return domain == "*" || host == domain || host.ends_with("." + domain);
  });
}

}  // namespace bloat
