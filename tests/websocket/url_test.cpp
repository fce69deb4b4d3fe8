#include "common/net/url.hpp"

#include <gtest/gtest.h>

namespace bloat {
namespace {

std::string shown(const std::optional<Url>& url) { return url ? to_string(*url) : "refused"; }

TEST(Url, AWebSocketGetsTheDefaultPortOfItsScheme) {
  EXPECT_EQ(shown(parse_websocket_url("WSS://Hub.Example/a?b")), "wss://hub.example:443/a?b");
  EXPECT_EQ(shown(parse_websocket_url("ws://[2001:db8::1]")), "ws://[2001:db8::1]:80");
  for (const char* text :
       {"https://hub", "ws://", "ws://hub/a b", "ws://hub/\r\nX:", "ws://a@hub"}) {
    EXPECT_EQ(shown(parse_websocket_url(text)), "refused") << text;
  }
}

TEST(Url, AProxysPasswordIsDecodedAndNeverShown) {
  const std::optional<Url> proxy = parse_proxy_url("lab:a%40b@192.0.2.1:3128/");
  EXPECT_EQ(shown(proxy), "http://192.0.2.1:3128");
  EXPECT_EQ(proxy.value_or(Url()).credentials, "lab:a@b");
  EXPECT_EQ(shown(parse_proxy_url("socks5://192.0.2.1")), "refused");
}

TEST(Url, NoProxyCoversDomainsAndNetworks) {
  EXPECT_TRUE(bypasses_proxy("localhost, .Example", "hub.example"));
  EXPECT_FALSE(bypasses_proxy("example", "notexample"));
  EXPECT_TRUE(bypasses_proxy("192.0.2.0/24", "192.0.2.1"));
  EXPECT_FALSE(bypasses_proxy("192.0.2.0/24", "198.51.100.1"));
}

}  // namespace
}  // namespace bloat
