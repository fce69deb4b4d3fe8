#define ZLIB_CONST
#include <zlib.h>

#include "bloat/trace/compression/compression.hpp"

namespace bloat::trace {
namespace {

/// In zlib, adding 16 to the window's size asks for gzip's header and trailer.
constexpr int gzip_window_bits = MAX_WBITS + 16;

class GzipCompressor final : public Compressor {
 public:
  GzipCompressor() {
    constexpr int memory_level = 8;  // zlib's default.
    if (deflateInit2(&stream_, Z_DEFAULT_COMPRESSION, Z_DEFLATED, gzip_window_bits, memory_level,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
      throw std::bad_alloc();
    }
  }
  ~GzipCompressor() override { deflateEnd(&stream_); }

  void compress(Bytes plain, Flush flush, Buffer& out) override {
    constexpr std::array modes{Z_NO_FLUSH, Z_SYNC_FLUSH, Z_FINISH};
    stream_.next_in = plain.data();
    stream_.avail_in = plain.size();
    do {
      stream_.next_out = piece_.data();
      stream_.avail_out = piece_.size();
      deflate(&stream_, modes.at(static_cast<std::size_t>(flush)));
      out.insert(out.end(), piece_.data(), stream_.next_out);
    } while (stream_.avail_out == 0);
  }

 private:
  z_stream stream_{};
  std::array<std::uint8_t, 65'536> piece_{};
};

class GzipDecompressor final : public Decompressor {
 public:
  GzipDecompressor() {
    if (inflateInit2(&stream_, gzip_window_bits) != Z_OK) throw std::bad_alloc();
  }
  ~GzipDecompressor() override { inflateEnd(&stream_); }

  Result<std::size_t> decompress(Bytes& packed, MutableBytes room) override {
    if (!is_in_member_) {
      // gzip itself ignores zeros after a member, which block devices and tapes add.
      while (!packed.empty() && packed.front() == 0) packed = packed.subspan(1);
      if (packed.empty()) return 0;
    }
    stream_.next_in = packed.data();
    stream_.avail_in = packed.size();
    stream_.next_out = room.data();
    stream_.avail_out = room.size();
    const int status = inflate(&stream_, Z_NO_FLUSH);
    packed = packed.last(stream_.avail_in);
    is_in_member_ = status != Z_STREAM_END;
    if (!is_in_member_) inflateReset(&stream_);
    // zlib repeats an error at the next call, so what came before the error is passed on first.
    const std::size_t size = stream_.next_out - room.data();
    if (size > 0 || status == Z_OK || status == Z_STREAM_END || status == Z_BUF_ERROR) return size;
    return Error{stream_.msg != nullptr ? stream_.msg : zError(status)};
  }

  [[nodiscard]] bool is_between_frames() const override { return !is_in_member_; }

 private:
  z_stream stream_{};
  bool is_in_member_ = false;
};

constexpr auto gzip_extensions = std::to_array<std::string_view>({"gz", "gzip"});
constexpr auto gzip_magics = std::to_array<std::string_view>({"\x1f\x8b"});

}  // namespace

const Compression gzip_compression{
    "gzip", gzip_extensions, gzip_magics,
    []() -> std::unique_ptr<Compressor> { return std::make_unique<GzipCompressor>(); },
    []() -> std::unique_ptr<Decompressor> { return std::make_unique<GzipDecompressor>(); }};

}  // namespace bloat::trace
