// The input is one Ethernet frame.
#include "support/fuzz.hpp"
#include "trace/protocol_chain.hpp"

namespace bloat {

Buffer test::fuzz_seed(Choices& choices) {
  return trace::protocol_frames().at(choices.up_to(trace::protocol_frames().size() - 1));
}

void test::fuzz(Bytes input) {
  const trace::Format format =
      trace::lossless_formats[input.size() % trace::lossless_formats.size()];
  const char* const rule = trace::broken_rule(input, format);
  require(rule == nullptr, rule);
}

}  // namespace bloat
