#include <algorithm>

#include "bloat/trace/compression/plain_source.hpp"
#include "support/fuzz.hpp"

bloat::Buffer bloat::test::fuzz_seed(Choices& choices) {
  const auto& compression = *trace::compressions.at(choices.up_to(trace::compressions.size() - 1));
  Buffer file;
  compression.make_compressor()->compress(choices.octets(choices.up_to(200)), trace::Flush::finish,
                                          file);
  return file;
}

void bloat::test::fuzz(Bytes input) {
  trace::PlainSource source([&](MutableBytes room) -> Result<std::size_t> {
    const std::size_t size = std::min({input.size(), room.size(), 1 + input.size() % 61});
    std::copy_n(input.begin(), size, room.begin());
    input = input.subspan(size);
    return size;
  });
  Buffer room(4096);
  for (int pieces = 0; pieces < 1000; ++pieces) {
    const auto size = source.read(room);
    if (!size) return;
    if (*size == 0) return require(input.empty(), "a file does not end before its last octet");
  }
}
