#include <zstd.h>
#include <zstd_errors.h>

#include "bloat/trace/compression/compression.hpp"

namespace bloat::trace {
namespace {

class ZstdCompressor final : public Compressor {
 public:
  ZstdCompressor() {
    if (!context_) throw std::bad_alloc();
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_checksumFlag, 1);
  }

  void compress(Bytes plain, Flush flush, Buffer& out) override {
    constexpr std::array modes{ZSTD_e_continue, ZSTD_e_flush, ZSTD_e_end};
    ZSTD_inBuffer source{plain.data(), plain.size(), 0};
    for (std::size_t held = 1; source.pos < source.size || (flush != Flush::none && held > 0);) {
      ZSTD_outBuffer target{piece_.data(), piece_.size(), 0};
      held = ZSTD_compressStream2(context_.get(), &target, &source,
                                  modes.at(static_cast<std::size_t>(flush)));
      if (ZSTD_isError(held) != 0) throw std::bad_alloc();
      out.insert(out.end(), piece_.data(), piece_.data() + target.pos);
    }
  }

 private:
  std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context_{ZSTD_createCCtx(), ZSTD_freeCCtx};
  std::array<std::uint8_t, 65'536> piece_{};
};

class ZstdDecompressor final : public Decompressor {
 public:
  ZstdDecompressor() {
    if (!context_) throw std::bad_alloc();
  }

  Result<std::size_t> decompress(Bytes& packed, MutableBytes room) override {
    if (packed.empty() && !is_in_frame_) return 0;
    ZSTD_inBuffer source{packed.data(), packed.size(), 0};
    ZSTD_outBuffer target{room.data(), room.size(), 0};
    const std::size_t wanted = ZSTD_decompressStream(context_.get(), &target, &source);
    if (ZSTD_getErrorCode(wanted) == ZSTD_error_frameParameter_windowTooLarge) {
      return Error{"its window passes the limit of 128 MiB; pipe it through zstd -dc --long=31"};
    }
    if (ZSTD_isError(wanted) != 0) return Error{ZSTD_getErrorName(wanted)};
    packed = packed.subspan(source.pos);
    is_in_frame_ = wanted != 0;
    return target.pos;
  }

  [[nodiscard]] bool is_between_frames() const override { return !is_in_frame_; }

 private:
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
  bool is_in_frame_ = false;
};

constexpr auto zstd_extensions = std::to_array<std::string_view>({"zst", "zstd"});
/// A frame, and the skippable frame with which pzstd begins.
constexpr auto zstd_magics =
    std::to_array<std::string_view>({"\x28\xb5\x2f\xfd", "\x50\x2a\x4d\x18"});

}  // namespace

const Compression zstd_compression{
    "zstd", zstd_extensions, zstd_magics,
    []() -> std::unique_ptr<Compressor> { return std::make_unique<ZstdCompressor>(); },
    []() -> std::unique_ptr<Decompressor> { return std::make_unique<ZstdDecompressor>(); }};

}  // namespace bloat::trace
