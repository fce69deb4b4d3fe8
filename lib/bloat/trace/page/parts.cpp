#include "bloat/trace/page/parts.hpp"

#include <fmt/core.h>
#include <libdeflate.h>

#include "bloat/base/cursor.hpp"
#include "bloat/trace/tree/base64_text.hpp"

namespace bloat::trace::page {
namespace {

/// Higher levels take twice the time to save a tenth of the size.
constexpr int part_compression_level = 3;

}  // namespace

PartWriter::PartWriter()
    : compressor_(libdeflate_alloc_compressor(part_compression_level), libdeflate_free_compressor) {
  if (!compressor_) throw std::bad_alloc();
}

std::string PartWriter::write(std::string_view name, Bytes content) {
  const MutableBytes room =
      at_least(compressed_, libdeflate_gzip_compress_bound(compressor_.get(), content.size()));
  const std::size_t size = libdeflate_gzip_compress(compressor_.get(), content.data(),
                                                    content.size(), room.data(), room.size());
  std::string line = fmt::format("{}{} ", part_start, name);
  append_base64(line, room.first(size));
  return line.append(part_end).append("\n");
}

Result<Buffer> unpack_part(std::string_view base64) {
  const auto packed = parse_base64(base64);
  if (!packed || packed->size() < 4) return Error{"it is not base64"};
  // A gzip file ends with the size of its content.
  const std::size_t size = load<std::uint32_t>(*packed, packed->size() - 4, std::endian::little);
  if (size > max_part_size)
    return Error{fmt::format("it passes the limit of {} octets", max_part_size)};
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)>
      decompressor(libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!decompressor) throw std::bad_alloc();
  Buffer content(size + 1);  // One more, so that it has an address even if the part is empty.
  if (libdeflate_gzip_decompress(decompressor.get(), packed->data(), packed->size(), content.data(),
                                 size, nullptr) != LIBDEFLATE_SUCCESS) {
    return Error{"its gzip data is not sound"};
  }
  content.pop_back();
  return content;
}

}  // namespace bloat::trace::page
