// gzip, zstd and lz4 as streams: memory does not grow with the size of the file.
#pragma once

#include <array>
#include <memory>
#include <span>

#include "bloat/base/bytes.hpp"
#include "bloat/base/result.hpp"

namespace bloat::trace {

enum class Flush : std::uint8_t {
  none,    ///< The compressor may hold octets back.
  sync,    ///< A reader can restore all that has been given so far.
  finish,  ///< The file ends here.
};

class Compressor {
 public:
  Compressor() = default;
  Compressor(const Compressor&) = delete;
  Compressor& operator=(const Compressor&) = delete;
  virtual ~Compressor() = default;

  /// Takes all of `plain` and appends to `out`. It can fail only for lack of memory, and then
  /// throws std::bad_alloc.
  virtual void compress(Bytes plain, Flush flush, Buffer& out) = 0;
};

/// Reads any number of frames (gzip calls them members), as `cat a.gz b.gz` makes.
class Decompressor {
 public:
  Decompressor() = default;
  Decompressor(const Decompressor&) = delete;
  Decompressor& operator=(const Decompressor&) = delete;
  virtual ~Decompressor() = default;

  /// Takes octets off the front of `packed`, and returns how many it has put into `room`.
  virtual Result<std::size_t> decompress(Bytes& packed, MutableBytes room) = 0;
  /// Whether the file may end here.
  [[nodiscard]] virtual bool is_between_frames() const = 0;
};

struct Compression {
  std::string_view name;
  std::span<const std::string_view> extensions;  ///< Without the dot.
  std::span<const std::string_view> magics;      ///< What a file may begin with.
  std::unique_ptr<Compressor> (*make_compressor)();
  std::unique_ptr<Decompressor> (*make_decompressor)();
};

extern const Compression gzip_compression;
extern const Compression zstd_compression;
extern const Compression lz4_compression;

inline constexpr std::array compressions{&gzip_compression, &zstd_compression, &lz4_compression};

}  // namespace bloat::trace
