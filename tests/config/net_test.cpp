#include "config/folder.hpp"

namespace bloat {
namespace {

TEST(Endpoints, ComeBackAsTheyWereWritten) {
  for (const char* text : {"02:00:00:00:00:0a", "192.0.2.1", "192.0.2.1:65535", "2001:db8::1",
                           "[2001:db8::1]:1", "gateway.example", "gateway:3252"}) {
    EXPECT_EQ(to_string(endpoint(text)), text);
  }
}

TEST(Endpoints, SlipsAreNotTakenForNames) {
  for (const char* text : {"", "192.0.2", "192.0.2.256", "192.0.2.1:", "192.0.2.1:0", "[::1",
                           "192.0.2.1:65536", "[192.0.2.1]:1", "a..example", "-a", "a b", "."}) {
    EXPECT_FALSE(parse_endpoint(text)) << text;
  }
}

TEST(Prefixes, HoldAddressesOfTheirOwnFamily) {
  EXPECT_EQ(prefix("203.0.113.77/27").network(), prefix("203.0.113.64/27"));
  EXPECT_TRUE(prefix("203.0.113.64/27").contains(prefix("203.0.113.95").address));
  EXPECT_FALSE(prefix("203.0.113.64/27").contains(prefix("203.0.113.96").address));
  EXPECT_TRUE(prefix("::/0").contains(prefix("2001:db8::1").address));
  EXPECT_FALSE(prefix("::/0").contains(prefix("192.0.2.1").address));
}

TEST(SocketAddresses, AMappedOneIsIpv4) {
  sockaddr_storage native{};
  SocketAddress{prefix("::ffff:192.0.2.1").address, Port{7}}.to_native(native);
  EXPECT_EQ(to_string(SocketAddress::from_native(reinterpret_cast<sockaddr&>(native))),
            "192.0.2.1:7");
}

}  // namespace
}  // namespace bloat
