#include "support/fuzz.hpp"
#include "trace/traces.hpp"

bloat::Buffer bloat::test::fuzz_seed(Choices& choices) {
  using trace::Format;
  const Format format =
      choices.pick({Format::xml, Format::jsonl, Format::hessian, Format::json_b, Format::json_c});
  const std::string file = *trace::rewrite(
      trace::any_capture(choices, choices.pick({Format::pcapng, Format::pcap})), format);
  return {file.begin(), file.end()};
}
