#include "bloat/codec/compact/dictionary.hpp"

namespace bloat::compact {

const jsonb::Dictionary& dictionary() {
  static const jsonb::Dictionary built_in = *jsonb::Dictionary::from_names(member_names);
  return built_in;
}

}  // namespace bloat::compact
