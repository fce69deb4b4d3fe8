// The input is a run of frames, each behind two octets of length.
#include <numeric>

#include "batches.hpp"
#include "bloat/codec/dense/probe.hpp"
#include "support/fuzz.hpp"

namespace bloat {

Buffer test::fuzz_seed(Choices& choices) {
  dense::WriteOptions options = any_write_options(choices);
  options.max_frame = std::min<std::size_t>(options.max_frame, 600);
  Buffer input;
  for (const Buffer& frame : frames_of(any_batch(options.layer, choices), options)) {
    input.push_back(frame.size() >> 8);
    input.push_back(frame.size());
    input.insert(input.end(), frame.begin(), frame.end());
  }
  DatagramBatch probe;
  dense::write_probe({1'000'000, {{5, 3000}}}, probe);
  input.insert(input.end(), {0, static_cast<std::uint8_t>(probe[0].size())});
  input.insert(input.end(), probe[0].begin(), probe[0].end());
  return input;
}

void test::fuzz(Bytes input) {
  // Otherwise hardly any changed frame would get past its CRC.
  dense::Reader reader({.verify = false, .max_partial = 6, .max_partial_per_sender = 4});
  Collector out;
  for (ReadCursor in(input); !in.rest().empty();) {
    const std::size_t size = in.read<std::uint16_t>();
    const Bytes octets = in.take(std::min(size, in.rest().size()));
    const Buffer frame(octets.begin(), octets.end());
    if (const auto probe = dense::read_probe(frame)) {
      DatagramBatch written;
      dense::write_probe(*probe, written);
      require(dense::read_probe(written[0]) == probe, "a probe comes back");
    }
    if (reader.read(frame, {}, {}, out) != Outcome::ok || size % 2 != 0) reader.flush(out);
    require(reader.partial_packets() <= 4, "partial packets are bounded");
  }
  reader.flush(out);
  require(out.packets.size() == std::reduce(out.counts.begin(), out.counts.end()),
          "a run splits into as many segments as the reader says");

  Choices choices(input.last(std::min<std::size_t>(input.size(), 8)));
  const BatchWriter again(out.packets, any_write_options(choices), {});
  require(again.written.size() == out.packets.size() && packets_of(again.frames) == again.written,
          "every packet comes back");
}

}  // namespace bloat
