// The samples pin the wire format: they were made without this library.
#include <gtest/gtest.h>

#include "support/datagrams.hpp"
#include "support/files.hpp"

namespace bloat::test {
namespace {

TEST(Samples, DatagramsMatchOctetForOctetInBothDirections) {
  const auto rows = read_table(source_path("tests/codec/samples/datagrams.tsv"));
  ASSERT_EQ(rows.size(), 35);
  for (const auto& row : rows) {
    SCOPED_TRACE(row[0]);
    EXPECT_EQ(encode(hex(row[1]), unfragmented), Datagrams{row[2]});
    EXPECT_EQ(decode({row[2]}), hex(row[1]));
    const Result<DocumentPacket> from_file = decode_document(as_octets(row[2]));
    ASSERT_TRUE(from_file) << from_file.error().message();
    EXPECT_EQ(from_file->packet, hex(row[1]));
  }
}

TEST(Samples, FragmentsDecodeInEveryOrder) {
  const auto rows = read_table(source_path("tests/codec/samples/fragments.tsv"));
  ASSERT_EQ(rows.size(), 3);
  for (const auto& row : rows) {
    Datagrams fragments(row.begin() + 2, row.end());
    std::ranges::sort(fragments);
    do {
      EXPECT_EQ(decode(fragments), hex(row[1])) << row[0];
    } while (std::ranges::next_permutation(fragments).found);
  }
}

TEST(Samples, TheRfcsIpExampleDecodesOnlyWithoutVerifying) {
  const auto path = sample_path("bloat/rfc-example-ip.xml");
  if (!path) GTEST_SKIP() << "the RFC's examples are not here";
  const Buffer file = read_file(*path);
  EXPECT_FALSE(decode_document(file));
  const Result<DocumentPacket> decoded = decode_document(file, false);
  ASSERT_TRUE(decoded) << decoded.error().message();
  EXPECT_EQ(decoded->packet, hex("4600 0018 0001 4000 ff06 66c8 0a000016 0a000001 00000000"));
}

}  // namespace
}  // namespace bloat::test
