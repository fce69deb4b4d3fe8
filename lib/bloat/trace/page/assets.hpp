// The files of web/, which the build embeds.
#pragma once

#include <string_view>

namespace bloat::trace::page {

struct Asset {
  std::string_view text;
  std::string_view sha256;  ///< In hex.
};

extern const Asset body_asset;
extern const Asset style_asset;
extern const Asset script_asset;

}  // namespace bloat::trace::page
