#include <gtest/gtest.h>

#include "bloat/trace/append.hpp"
#include "bloat/trace/compression/plain_source.hpp"
#include "support/property.hpp"

namespace bloat::trace {
namespace {

struct Unpacked {
  Buffer content;
  std::string fault;
  bool is_cut_off = false;
};

Unpacked unpack(Bytes file, std::size_t piece = 4096, std::size_t room_size = 4096) {
  PlainSource source([&](MutableBytes room) -> Result<std::size_t> {
    const std::size_t size = std::min({file.size(), room.size(), piece});
    std::copy_n(file.begin(), size, room.begin());
    file = file.subspan(size);
    return size;
  });
  Unpacked result;
  for (Buffer room(room_size);;) {
    const auto size = source.read(room);
    if (!size) return {result.content, size.error().cause, source.is_cut_off()};
    if (*size == 0) return result;
    append_octets(result.content, Bytes(room).first(*size));
  }
}

TEST(Compression, AnyPiecesAndFramesComeBack) {
  test::for_all(60, [](test::Choices& choices) {
    const Compression& compression = *compressions.at(choices.up_to(compressions.size() - 1));
    Buffer content;
    Buffer file;
    for (std::uint64_t frames = choices.between(1, 3); frames > 0; --frames) {
      const auto compressor = compression.make_compressor();
      for (std::uint64_t pieces = choices.up_to(3); pieces > 0; --pieces) {
        const Buffer piece = choices.one_in(3) ? Buffer(choices.up_to(200'000), 'x')
                                               : choices.octets(choices.up_to(300));
        compressor->compress(piece, choices.pick({Flush::none, Flush::sync}), file);
        append_octets(content, piece);
      }
      compressor->compress({}, Flush::finish, file);
    }
    const Unpacked result = unpack(file, choices.pick({1, 4096}), choices.pick({100, 65'536}));
    ASSERT_EQ(result.fault, "") << compression.name;
    ASSERT_TRUE(result.content == content) << compression.name;
  });
}

TEST(Compression, WhatWasFlushedIsReadFromAFileThatIsCutOff) {
  for (const Compression* compression : compressions) {
    Buffer file;
    compression->make_compressor()->compress(as_octets("so far"), Flush::sync, file);
    const Unpacked result = unpack(file);
    EXPECT_EQ(as_text(result.content), "so far") << compression->name;
    EXPECT_TRUE(result.is_cut_off) << compression->name;
  }
}

TEST(Compression, AChangedOctetIsNoticed) {
  for (const Compression* compression : compressions) {
    Buffer file;
    compression->make_compressor()->compress(as_octets("abcdefghijklmnop"), Flush::finish, file);
    file[file.size() - 12] ^= 1;
    const Unpacked result = unpack(file);
    EXPECT_TRUE(result.fault.starts_with("the " + std::string(compression->name))) << result.fault;
    EXPECT_FALSE(result.is_cut_off);
  }
}

TEST(Compression, OtherFilesPassUnchanged) {
  for (const std::string_view text : {"", "\x1f", "\x28\xb5\x2f", "\x28\xb5 and more"}) {
    EXPECT_EQ(as_text(unpack(as_octets(text), 1).content), text);
  }
}

}  // namespace
}  // namespace bloat::trace
