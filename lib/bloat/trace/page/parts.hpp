// A page keeps its data in comments, since browsers get through those fastest:
//
//   <!--bloat:NAME BASE64-->
//
// Each such part is a gzip file. web/store.js is the other reader.
#pragma once

#include <memory>
#include <string>

#include "bloat/base/bytes.hpp"
#include "bloat/base/result.hpp"

struct libdeflate_compressor;

namespace bloat::trace::page {

inline constexpr std::string_view part_start = "<!--bloat:";
inline constexpr std::string_view part_end = "-->";
/// Before compression. A block ends well before this, even with the largest record.
inline constexpr std::size_t max_part_size = std::size_t{24} << 20;

class PartWriter {
 public:
  PartWriter();
  /// The whole comment, as a line.
  std::string write(std::string_view name, Bytes content);

 private:
  std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> compressor_;
  Buffer compressed_;
};

/// The content of a part, from its base64.
Result<Buffer> unpack_part(std::string_view base64);

}  // namespace bloat::trace::page
