#include "bloat/base/version.hpp"

namespace bloat {

std::string_view version() { return BLOAT_VERSION; }

}  // namespace bloat
