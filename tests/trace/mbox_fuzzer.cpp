#include "support/fuzz.hpp"
#include "trace/traces.hpp"

bloat::Buffer bloat::test::fuzz_seed(Choices& choices) {
  using trace::Format;
  const std::string file = *trace::rewrite(
      trace::any_capture(choices, choices.pick({Format::pcapng, Format::pcap})), Format::mbox);
  return {file.begin(), file.end()};
}
