#pragma once

#include "cli/setup/invitation.hpp"
#include "support/choices.hpp"

namespace bloat::test {

inline std::vector<Prefix> some_prefixes(Choices& choices, std::size_t most) {
  std::vector<Prefix> prefixes(choices.up_to(most));
  for (Prefix& prefix : prefixes) {
    prefix.address = IpAddress(choices.octets(choices.pick({4, 16})));
    prefix.length = choices.up_to(prefix.address.bits());
  }
  return prefixes;
}

inline cli::Invitation some_invitation(Choices& choices) {
  const char* endpoint = choices.pick({"192.0.2.1", "[2001:db8::1]:443", "hub.example:1"});
  const Buffer key = choices.octets(Key::size);
  return {.hub = {.endpoint = *cli::parse_hub_endpoint(endpoint, default_udp_port),
                  .takes_websocket = !choices.one_in(4),
                  .websocket_url = choices.pick({"", "wss://hub.example/a?b=c", "ws://[::1]:80"}),
                  .mode = choices.pick({Mode::tun, Mode::tap}),
                  .mtu = choices.pick({1500U, 9000U}),
                  .addresses = some_prefixes(choices, cli::max_lab_addresses),
                  .networks = some_prefixes(choices, 3)},
          .site = choices.pick({"east", "A.b-c_9"}),
          .key = Key(Bytes(key).first<Key::size>()),
          .addresses = some_prefixes(choices, cli::max_lab_addresses),
          .networks = some_prefixes(choices, 3)};
}

}  // namespace bloat::test
