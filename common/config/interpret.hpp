#pragma once

#include <functional>

#include "common/config/values.hpp"

namespace bloat {

/// Gives the key that a key-file entry names. Throws ConfigError.
using KeySource = std::function<Key(const Entry&)>;

/// Gives entries their types and defaults, and checks them against each other. Throws ConfigError.
Settings interpret(const ConfigFile& config, CarrierTypes carriers, const KeySource& keys);

/// The part of interpret() that is about peers.
std::vector<PeerSettings> interpret_peers(const ConfigFile& config, const FixedSettings& fixed,
                                          const KeySource& keys, ListReader& lists);

/// Whether `peer` or `endpoint` holds a URL.
bool names_websocket(const Entry& endpoint);
/// Fills in how `peer`, whose other settings are complete, is reached where UDP is blocked.
void interpret_websocket(const Section& general, const Section& own, PeerSettings& peer);

/// Each gives the section's own value, or else `fallback`.
FramingPolicy interpret_framing(const Section& section, const FixedSettings& fixed,
                                FramingPolicy fallback);
bool interpret_repair(const Section& section, const FixedSettings& fixed, bool fallback);

}  // namespace bloat
