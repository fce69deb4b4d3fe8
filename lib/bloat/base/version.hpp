#pragma once

#include <string_view>

namespace bloat {

/// The release of the library that is linked in, as "major.minor.patch".
std::string_view version();

}  // namespace bloat
