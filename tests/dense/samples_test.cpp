// The samples of docs/compact-framing.md, which every later release must read.
#include <gtest/gtest.h>

#include "batches.hpp"
#include "support/files.hpp"

namespace bloat::test {
namespace {

void expect_sample(const Packets& packets, const dense::WriteOptions& options,
                   const Frames& frames) {
  EXPECT_EQ(packets_of(frames), packets);
  EXPECT_EQ(frames_of(packets, options), frames);
}

Buffer joined(std::initializer_list<Buffer> parts) {
  Buffer whole;
  for (const Buffer& part : parts) whole.insert(whole.end(), part.begin(), part.end());
  return whole;
}

Buffer sample_header() {
  return hex(
      "3423 34 040bfd3f300ff0 01 c002 01 c6336416 9c40 50 03e8 335082dc 01f5 2b0fd4e9 a6d13d51");
}

TEST(DenseSamples, TwoAcknowledgements) {
  expect_sample(
      flow(2, 0), {.crc = false},
      {joined({hex("5792 79"), sample_header(), hex("20 79 29 34 04000000000000 02 20 5a")})});
}

TEST(DenseSamples, AnEthernetFrameWithACrc) {
  expect_sample({hex("ffffffffffff 020000000001 88b6 01")}, {.layer = Layer::ethernet},
                {hex("5792 596dd40f29 54 2f ffffffffffff 020000000001 88b6 01 5a")});
}

TEST(DenseSamples, ARunInThreeFrames) {
  const Buffer run = joined({hex("7a"), sample_header(), hex("c92c")});
  expect_sample(flow(2, 300), {.max_frame = 256, .crc = false},
                {joined({hex("5792"), run, hex("97 90 4200d0"), Buffer(208, 0), hex("5a")}),
                 joined({hex("5792 97 c8d0 4200f7"), Buffer(92, 0), Buffer(155, 1), hex("5a")}),
                 joined({hex("5792"), run, hex("97 c9c7 54 420091"), Buffer(145, 1), hex("5a")})});
}

}  // namespace
}  // namespace bloat::test
