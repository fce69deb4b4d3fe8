#include "config/folder.hpp"

namespace bloat {
namespace {

class Mistakes : public ConfigFolder {
 protected:
  /// Each case is what follows `first_lines`, and how the message goes on after "lab.conf".
  void expect(const std::string& first_lines,
              std::initializer_list<std::pair<std::string, std::string>> cases) const {
    for (const auto& [text, start] : cases) {
      const std::string expected = "lab.conf" + start;
      EXPECT_EQ(refusal(load(first_lines + text)).substr(0, expected.size()), expected) << text;
    }
  }
};

TEST_F(Mistakes, InTheSyntax) {
  expect("link = eth0\r\n",
         {{"adress = 198.51.100.1/24", ":2: unknown key 'adress'; did you mean 'address'?"},
          {"[peer.a]\nPersistentKeepalive = 5",
           ":3: unknown key 'PersistentKeepalive'; did you mean 'keepalive'?"},
          {"mtu 1400", ":2: write this line as 'mtu = VALUE'"},
          {"mtu: 1400", ":2: write this line as 'mtu = VALUE'"},
          {"mtu =", ":2: mtu: the value is missing"},
          {"mtu", ":2: mtu: the value is missing"},
          {"= 3", ":2: this is not 'KEY = VALUE'"},
          {"\nlink = eth1", ":3: link: already set on line 1"},
          {"user = 'bloat", ":2: a quote is not closed"},
          {"route = 203.0.113.0/25;203.0.113.128/25", ":2: ';' begins a comment; separate"},
          {"trace = lab#1.xml", ":2: '#' begins a comment; put a space"},
          {"[Interface]", ":2: unknown section '[Interface]'"},
          {"[peer.a", ":2: unknown section '[peer.a'"},
          {"[peer.a b]", ":2: a peer's name is"},
          {"[peer.a]\n[peer.A]", ":3: [peer.A] is already on line 2"},
          {"[peer.a]\nmtu = 1400", ":3: mtu is not a key of a peer"},
          {"endpoint = 192.0.2.2", ":2: endpoint is a key of a peer"},
          {"version = 2\nfuture = 1", ":2: version: this bloatd reads format 1, not '2'"},
          {std::string("a\0b", 3), ":2: this is not a text file"}});
}

TEST_F(Mistakes, InAValue) {
  expect("link = eth0\n",
         {{"mode = tnu", ":2: mode: 'tnu' is not one of tun, tap; did you mean 'tun'?"},
          {"mtu = 67", ":2: mtu: '67' is not a whole number from 68 to 65535"},
          {"mtu = 1,500", ":2: mtu: '1,500' is not a whole number"},
          {"mtu = 18446744073709553116", ":2: mtu: '18446744073709553116' is not"},
          {"strict = maybe", ":2: strict: 'maybe' is not yes or no"},
          {"address = 198.51.100.1/33", ":2: address: '198.51.100.1/33' is not like"},
          {"route = ::/0 via 198.51.100.2", ":2: route: 'via' needs an address of the same"},
          {"route = ::/0 via", ":2: route: 'via' needs"},
          {"interface = sixteen-letters-", ":2: interface: 'sixteen-letters-' is not a device's"},
          {"metrics = 9325", ":2: metrics: '9325' is not like 127.0.0.1:9325"},
          {"peer = 192.0.2.2", ":2: peer: '192.0.2.2' is not a MAC"},
          {"peer = ff:ff:ff:ff:ff:ff", ":2: peer: 'ff:ff:ff:ff:ff:ff' is not the MAC of one"}});
}

TEST_F(Mistakes, BetweenKeys) {
  expect("", {{"link = eth0\nbridge = br0", ":2: bridge: only a TAP device"},
              {"link = eth0\nlisten = :1", ":2: listen: only for gateways"},
              {"link = bloat0", ":1: link: this is the tunnel's own device"},
              {"link = eth0\nstrict\nframing = hessian", ":3: framing: strict allows only xml"},
              {"link = eth0\nmtu = 1000\naddress = 2001:db8::1/64", ":3: address: IPv6 needs"},
              {"link = eth0\nkey-file = a.key", ":2: key-file: keys need the carrier to be udp"},
              {"carrier = udp\nlink = eth0", ":2: link: a gateway follows the routing table"},
              {"carrier = udp", ": the udp carrier needs a peer"},
              {"carrier = ipip\npeer = 192.0.2.2:3252", ":2: peer: ipip has no ports"},
              {"carrier = ipip\npeer = 2001:db8::2", ":2: peer: ipip runs over IPv4 only"},
              {"carrier = udp\nlisten = 192.0.2.1\npeer = 2001:db8::2",
               ":3: peer: 2001:db8::2 cannot be reached from 192.0.2.1:3252"}});
}

TEST_F(Mistakes, BetweenPeers) {
  const std::string first = "[peer.a]\nendpoint = 192.0.2.2\nallowed-ips = 203.0.113.0/24\n";
  expect("carrier = udp\n" + first + "[peer.b]\n",
         {{"allowed-ips = ::/0", ":5: [peer.b] needs an endpoint"},
          {"endpoint = 192.0.2.3", ":5: [peer.b] has no allowed-ips"},
          {"endpoint = 192.0.2.2:3252", ":6: endpoint: [peer.a] has the same one"},
          {"allowed-ips = 203.0.113.9/24", ":6: allowed-ips: 203.0.113.0/24 already belongs"},
          {"key-file = b.key", ":2: [peer.a] has no key-file, while [peer.b] has"}});
  expect("carrier = udp\n",
         {{"peer = 192.0.2.3\n" + first, ":2: peer: cannot stand beside [peer.NAME]"},
          {"key-file = a.key\n" + first + "[peer.b]", ":6: [peer.b] has the same key as [peer.a]"},
          {"key-file = a.key\n[peer.b]\nallowed-ips = ::/0\n" + first,
           ":5: [peer.a] has the same key as [peer.b]"}});
}

}  // namespace
}  // namespace bloat
