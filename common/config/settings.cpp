#include "common/config/settings.hpp"

namespace bloat {

std::string_view to_string(CarrierKind carrier) {
  switch (carrier) {
    case CarrierKind::ethernet: return "ethernet";
    case CarrierKind::snap: return "snap";
    case CarrierKind::ipip: return "ipip";
    case CarrierKind::udp: return "udp";
  }
  return {};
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
  return keys;
}

}  // namespace bloat
