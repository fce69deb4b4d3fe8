#pragma once

#include <functional>

#include "common/config/values.hpp"

namespace bloat {

/// Gives the key that a key-file entry names. Throws ConfigError.
using KeySource = std::function<Key(const Entry&)>;

/// Gives entries their types and defaults, and checks them against each other. Throws ConfigError.
Settings interpret(const ConfigFile& config, const KeySource& keys);

/// The part of interpret() that is about peers.
std::vector<PeerSettings> interpret_peers(const ConfigFile& config, const FixedSettings& fixed,
                                          const KeySource& keys, ListReader& lists);

/// The section's own framing, or else `fallback`.
Framing interpret_framing(const Section& section, const FixedSettings& fixed, Framing fallback);

}  // namespace bloat
