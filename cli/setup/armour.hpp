// The text form of an invitation: "bloat-invite-v1-", and then in base32 a length, the contents and
// a CRC-32. Only its letters and digits count, so a mail program may put anything else between
// them.
#pragma once

#include <string>
#include <string_view>

#include "bloat/base/bytes.hpp"
#include "bloat/base/result.hpp"

namespace bloat::cli {

/// The longest line then fits in the 4,095 characters that a terminal takes at once.
inline constexpr std::size_t max_armoured_size = 2047;

std::string armour(Bytes contents);

struct Unarmoured {
  Result<Buffer> contents;
  bool has_begun = false;  ///< The text has the words with which an invitation begins.
  bool needs_more = true;  ///< More text could still give a whole invitation.
};

Unarmoured unarmour(std::string_view text);

}  // namespace bloat::cli
