#include "support/fuzz.hpp"
#include "trace/traces.hpp"

bloat::Buffer bloat::test::fuzz_seed(Choices& choices) {
  using trace::Format;
  const std::string file =
      trace::any_capture(choices, choices.pick({Format::pcapng, Format::pcap}));
  return {file.begin(), file.end()};
}
