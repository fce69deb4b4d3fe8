#include <lz4frame.h>

#include <utility>

#include "bloat/trace/compression/compression.hpp"

namespace bloat::trace {
namespace {

class Lz4Compressor final : public Compressor {
 public:
  Lz4Compressor() {
    if (LZ4F_isError(LZ4F_createCompressionContext(&context_, LZ4F_VERSION)) != 0) {
      throw std::bad_alloc();
    }
    preferences_.frameInfo.contentChecksumFlag = LZ4F_contentChecksumEnabled;
  }
  ~Lz4Compressor() override { LZ4F_freeCompressionContext(context_); }

  void compress(Bytes plain, Flush flush, Buffer& out) override {
    const MutableBytes room = at_least(piece_, LZ4F_compressBound(plain.size(), &preferences_));
    const auto keep = [&](std::size_t size) {
      if (LZ4F_isError(size) != 0) throw std::bad_alloc();
      out.insert(out.end(), room.data(), room.data() + size);
    };
    if (!std::exchange(has_begun_, true)) {
      keep(LZ4F_compressBegin(context_, room.data(), room.size(), &preferences_));
    }
    if (!plain.empty()) {
      keep(LZ4F_compressUpdate(context_, room.data(), room.size(), plain.data(), plain.size(),
                               nullptr));
    }
    if (flush == Flush::sync) keep(LZ4F_flush(context_, room.data(), room.size(), nullptr));
    if (flush == Flush::finish) keep(LZ4F_compressEnd(context_, room.data(), room.size(), nullptr));
  }

 private:
  LZ4F_cctx* context_ = nullptr;
  LZ4F_preferences_t preferences_{};
  bool has_begun_ = false;
  Buffer piece_;
};

class Lz4Decompressor final : public Decompressor {
 public:
  Lz4Decompressor() {
    if (LZ4F_isError(LZ4F_createDecompressionContext(&context_, LZ4F_VERSION)) != 0) {
      throw std::bad_alloc();
    }
  }
  ~Lz4Decompressor() override { LZ4F_freeDecompressionContext(context_); }

  Result<std::size_t> decompress(Bytes& packed, MutableBytes room) override {
    if (packed.empty() && !is_in_frame_) return 0;
    std::size_t taken = packed.size();
    std::size_t size = room.size();
    const std::size_t wanted =
        LZ4F_decompress(context_, room.data(), &size, packed.data(), &taken, nullptr);
    if (LZ4F_isError(wanted) != 0) return Error{LZ4F_getErrorName(wanted)};
    packed = packed.subspan(taken);
    is_in_frame_ = wanted != 0;
    return size;
  }

  [[nodiscard]] bool is_between_frames() const override { return !is_in_frame_; }

 private:
  LZ4F_dctx* context_ = nullptr;
  bool is_in_frame_ = false;
};

constexpr auto lz4_extensions = std::to_array<std::string_view>({"lz4"});
constexpr auto lz4_magics = std::to_array<std::string_view>({"\x04\x22\x4d\x18"});

}  // namespace

const Compression lz4_compression{
    "lz4", lz4_extensions, lz4_magics,
    []() -> std::unique_ptr<Compressor> { return std::make_unique<Lz4Compressor>(); },
    []() -> std::unique_ptr<Decompressor> { return std::make_unique<Lz4Decompressor>(); }};

}  // namespace bloat::trace
