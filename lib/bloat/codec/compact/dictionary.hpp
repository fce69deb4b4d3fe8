#pragma once

#include "bloat/jsonb/dictionary.hpp"

namespace bloat::compact {

/// The codes of the names in JSON-C frames.
const jsonb::Dictionary& dictionary();

}  // namespace bloat::compact
