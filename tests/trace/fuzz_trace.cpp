// What the fuzzers of captures and traces share: all but their seeds.
#include "bloat/trace/frame/summary.hpp"
#include "bloat/trace/wire/wire_decoder.hpp"
#include "support/fuzz.hpp"
#include "trace/traces.hpp"

namespace bloat::trace {
namespace {

class Summariser final : public RecordSink {
  Result<void> put_packet(const Packet& packet, const Interface& interface) override {
    std::string line;
    append_summary(line, packet, interface.link_type, {.verbose = true});
    test::require(std::ranges::all_of(line, [](char c) { return c >= ' ' && c <= '~'; }),
                  "a summary is one line of ASCII");
    return {};
  }
};

std::vector<Buffer> frames_of(std::string_view file) {
  Collector collector;
  Intake intake(collector);
  test::require(static_cast<bool>(read_file_into(file, intake)), "what was written can be read");
  return collector.frames();
}

}  // namespace
}  // namespace bloat::trace

void bloat::test::fuzz(Bytes input) {
  using namespace trace;
  const std::string_view file = as_text(input);
  const ReadOptions options{.verify = input.size() % 3 == 0};
  const auto capture = rewrite(file, Format::pcapng, options);
  if (!capture || capture->empty()) return;

  Summariser summariser;
  WireDecoder decoder({.keep_others = true}, summariser);
  Intake intake(decoder);
  if (!read_file_into(*capture, intake)) return;  // An edited time may be out of range.

  const auto trace = rewrite(*capture, lossless_formats[input.size() % lossless_formats.size()]);
  require(static_cast<bool>(trace), "every capture has a trace");
  require(frames_of(*trace) == frames_of(*capture), "a trace keeps the frames");
}
