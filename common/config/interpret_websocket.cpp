#include "common/config/interpret.hpp"

namespace bloat {

bool names_websocket(const Entry& endpoint) {
  return endpoint.value.find("://") != std::string::npos;
}

void interpret_websocket(const Section& general, const Section& own, PeerSettings& peer) {
  const auto find = [&](std::string_view key) {
    return own.find(key) != nullptr ? own.find(key) : general.find(key);
  };
  // A URL in place of an endpoint is a peer that has no UDP address.
  const Entry* endpoint = peer.lone ? general.find("peer") : own.find("endpoint");
  const Entry* entry =
      endpoint != nullptr && names_websocket(*endpoint) ? endpoint : find("websocket");
  if (entry == nullptr || parse_switch(entry->value) == false) return;
  if (!peer.key) entry->refuse("WebSocket is only for keyed peers; give a key-file");

  WebSocketSettings websocket;
  if (!parse_switch(entry->value)) {
    websocket.url = parse_websocket_url(entry->value);
    // The value is not quoted, since it may hold a password.
    if (!websocket.url) entry->refuse("this is not yes, no, or a URL like wss://hub.example/bloat");
  } else if (!peer.endpoint) {
    if (own.find("websocket") == nullptr) return;
    entry->refuse("yes means the peer's endpoint, and it has none; give one, or a URL");
  }
  if (const Entry* proxy = find("proxy")) {
    websocket.proxy = parse_proxy_url(proxy->value);
    if (!websocket.proxy) proxy->refuse("this is not a URL like http://proxy.example:3128");
  }
  if (const Entry* file = find("ca-file")) websocket.ca_file = file->value;
  peer.websocket = websocket;
}

}  // namespace bloat
