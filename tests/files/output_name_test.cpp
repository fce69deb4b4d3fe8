#include "bloat/trace/output_name.hpp"

#include <gtest/gtest.h>

namespace bloat::trace {
namespace {

OutputName name_of(std::string_view path) { return *OutputName::parse(path); }

TEST(OutputName, GivesTheFormatAndTheCompression) {
  EXPECT_EQ(*name_of("a.b/out.JSONL.GZ").format(), Format::jsonl);
  EXPECT_EQ(name_of("a.b/out.JSONL.GZ").compression, &gzip_compression);
  EXPECT_EQ(name_of("out.zst").compression, &zstd_compression);
  for (const char* path : {"-", "out.zst", "eth0.2", "a.xml/dump", "a.gz/dump", "dump."}) {
    EXPECT_EQ(*name_of(path).format(), std::nullopt) << path;
  }
}

TEST(OutputName, RefusesWhatIsNotWritten) {
  for (const char* path : {"a.pcap.xz", "a.BZ2", "a.tar.gz", "a.pcap.gz.gz", "a.zip"}) {
    EXPECT_FALSE(OutputName::parse(path)) << path;
  }
  EXPECT_FALSE(name_of("a.csv.gz").format());
}

TEST(OutputName, KeepsTheCompressionLastInASeries) {
  EXPECT_EQ(name_of("a.pcap").numbered("1"), "a.pcap1");
  EXPECT_EQ(name_of("a.html").numbered("1"), "a1.html");
  EXPECT_EQ(name_of("a.pcap.lz4").numbered(".1"), "a.pcap.1.lz4");
}

}  // namespace
}  // namespace bloat::trace
