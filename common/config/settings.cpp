#include "common/config/settings.hpp"

namespace bloat {

FramingPolicy FramingPolicy::automatic() {
  FramingPolicy policy;
  policy.dense_when_heavy = true;
  return policy;
}

std::string_view to_string(const FramingPolicy& framing) {
  return framing.dense_when_heavy ? "auto" : to_string(framing.usual);
}

std::string_view to_string(Mode mode) { return mode == Mode::tun ? "tun" : "tap"; }

std::vector<std::string_view> needs_restart(const FixedSettings& running,
                                            const FixedSettings& wanted) {
  std::vector<std::string_view> keys;
  const auto compare = [&](std::string_view key, auto member) {
    if (running.*member != wanted.*member) keys.push_back(key);
  };
  compare("carrier", &FixedSettings::carrier);
  compare("mode", &FixedSettings::mode);
  compare("interface", &FixedSettings::interface);
  compare("mtu", &FixedSettings::mtu);
  compare("address", &FixedSettings::addresses);
  compare("bridge", &FixedSettings::bridge);
  compare("link", &FixedSettings::link);
  compare("listen", &FixedSettings::listen);
  compare("link-mtu", &FixedSettings::link_mtu);
  compare("max-datagram", &FixedSettings::max_datagram);
  compare("key-file", &FixedSettings::keyed);
  compare("strict", &FixedSettings::strict);
  compare("no-verify", &FixedSettings::verify);
  compare("no-offload", &FixedSettings::offload);
  compare("user", &FixedSettings::user);
  compare("metrics", &FixedSettings::metrics);
  compare("relay", &FixedSettings::relay);
  compare("port", &FixedSettings::port);
  compare("no-link-state", &FixedSettings::link_state);
  compare("listen-tcp", &FixedSettings::listen_tcp);
  return keys;
}

}  // namespace bloat
