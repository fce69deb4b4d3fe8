#include <fmt/core.h>

#include <algorithm>

#include "common/config/interpret.hpp"

namespace bloat {
namespace {

/// Reads peers one after another, and remembers what no two of them may share.
class PeerInterpreter {
 public:
  PeerInterpreter(const FixedSettings& fixed, const KeySource& keys, ListReader& lists)
      : fixed_(fixed), keys_(keys), lists_(lists) {}

  /// `peer` with the keys that may stand both in a section and above it.
  [[nodiscard]] PeerSettings with_shared_keys(PeerSettings peer, const Section& section) const {
    peer.framing = interpret_framing(section, fixed_, peer.framing);
    peer.repair = interpret_repair(section, fixed_, peer.repair);
    if (const Entry* entry = section.find("keepalive")) {
      peer.keepalive = std::chrono::seconds(read_number(*entry, 0, 65535));
    }
    if (const Entry* entry = section.find("key-file")) {
      if (!fixed_.carrier->takes_keys) entry->refuse("keys need the carrier to be udp");
      peer.key = keys_(*entry);
    }
    return peer;
  }

  PeerSettings read(const PeerSection& section, const PeerSettings& defaults) {
    PeerSettings peer = with_shared_keys(defaults, section.keys);
    peer.name = section.name;
    peer.allowed_ips = read_allowed_ips(section);
    if (const Entry* entry = section.keys.find("endpoint");
        entry != nullptr && !names_websocket(*entry)) {
      peer.endpoint = fixed_.carrier->read_endpoint(*entry, fixed_);
      if (const PeerSection* other = rival(endpoints_, *peer.endpoint, section)) {
        entry->refuse(fmt::format("[peer.{}] has the same one; merge the two", other->name));
      }
    } else if (!peer.key) {
      section.refuse("needs an endpoint; only a peer with a key-file can do without");
    }
    for (const Entry& entry : section.keys.all("vlans")) {
      if (fixed_.mode != Mode::tap) entry.refuse("only frames have VLANs; set mode to tap");
      peer.vlans = peer.vlans.value_or(VlanSet()) | read_vlans(entry);
    }
    for (const Entry& entry : section.keys.all("site-address")) {
      if (fixed_.mode != Mode::tap) entry.refuse("only in tap mode; list it in allowed-ips");
      for (const Prefix& prefix : lists_.prefixes(entry)) peer.addresses.push_back(prefix.address);
    }
    if (const Entry* entry = section.keys.find("introducer")) {
      peer.introducer = read_switch(*entry);
      if (peer.introducer && !peer.key) entry->refuse("only a peer with a key-file can be trusted");
    }
    if (peer.key) check_can_be_told_apart(section, *peer.key);
    check_all_or_none_keyed(section, peer);
    if (peer.allowed_ips.empty() && fixed_.mode == Mode::tun) {
      section.refuse("has no allowed-ips, so nothing could pass; list the networks behind it");
    }
    return peer;
  }

 private:
  template <class T>
  using Owners = std::map<T, const PeerSection*>;

  /// Claims `thing` for `section`, unless another has it.
  template <class T>
  static const PeerSection* rival(Owners<T>& owners, const T& thing, const PeerSection& section) {
    const PeerSection* owner = owners.emplace(thing, &section).first->second;
    return owner == &section ? nullptr : owner;
  }

  std::vector<Prefix> read_allowed_ips(const PeerSection& section) {
    std::vector<Prefix> networks;
    for (const Entry& entry : section.keys.all("allowed-ips")) {
      for (const Prefix& prefix : lists_.prefixes(entry)) {
        const Prefix network = prefix.network();
        if (!networks_.contains(network)) networks.push_back(network);
        if (const PeerSection* other = rival(networks_, network, section)) {
          entry.refuse(fmt::format("{} already belongs to [peer.{}]; give it to one peer",
                                   to_string(network), other->name));
        }
      }
    }
    return networks;
  }

  // A peer that calls in from anywhere is known only by its key.
  void check_can_be_told_apart(const PeerSection& section, const Key& key) {
    const PeerSection* other = rival(key_owners_, key, section);
    if (other == nullptr || (section.keys.find("endpoint") && other->keys.find("endpoint"))) return;
    section.refuse(fmt::format(
        "has the same key as [peer.{}]; a peer without an endpoint needs a key-file of its own",
        other->name));
  }

  void check_all_or_none_keyed(const PeerSection& section, const PeerSettings& peer) {
    (peer.key ? with_key_ : without_key_) = &section;
    if (with_key_ != nullptr && without_key_ != nullptr) {
      without_key_->refuse(fmt::format(
          "has no key-file, while [peer.{}] has; give every peer a key, or none", with_key_->name));
    }
  }

  const FixedSettings& fixed_;
  const KeySource& keys_;
  ListReader& lists_;
  Owners<Endpoint> endpoints_;
  Owners<Prefix> networks_;
  Owners<Key> key_owners_;
  const PeerSection* with_key_ = nullptr;
  const PeerSection* without_key_ = nullptr;
};

}  // namespace

std::vector<PeerSettings> interpret_peers(const ConfigFile& config, const FixedSettings& fixed,
                                          const KeySource& keys, ListReader& lists) {
  PeerInterpreter interpreter(fixed, keys, lists);
  PeerSettings defaults = interpreter.with_shared_keys({}, config.general);
  const Entry* lone = config.general.find("peer");
  if (config.peers.empty() && (lone != nullptr || defaults.key)) {
    defaults.name = "default";
    defaults.lone = true;
    if (lone != nullptr && !names_websocket(*lone))
      defaults.endpoint = fixed.carrier->read_endpoint(*lone, fixed);
    interpret_websocket(config.general, config.general, defaults);
    return {defaults};
  }
  if (lone != nullptr) lone->refuse("cannot stand beside [peer.NAME] sections; make it one too");

  std::vector<PeerSettings> peers;
  peers.reserve(config.peers.size());
  for (const PeerSection& section : config.peers) {
    peers.push_back(interpreter.read(section, defaults));
    interpret_websocket(config.general, section.keys, peers.back());
  }
  return peers;
}

}  // namespace bloat
