// The input is 16 octets that decide how a stream is cut and disturbed, and then the stream.
#include "bloat/base/text.hpp"
#include "support/fuzz.hpp"
#include "traffic.hpp"

namespace bloat {
namespace {

constexpr std::size_t plan_size = 16;

ValueFormat format_of_plan(Bytes plan) {
  return plan.front() % 4 == 3 ? ValueFormat::json_d : ValueFormat::hessian;
}

}  // namespace

Buffer test::fuzz_seed(Choices& choices) {
  Buffer seed = choices.octets(plan_size);
  const Wrapper wrapper = choices.pick({Wrapper::none, Wrapper::dubbo, Wrapper::http});
  const std::string stream = any_traffic(choices, wrapper, format_of_plan(seed)).stream;
  seed.insert(seed.end(), stream.begin(), stream.end());
  return seed;
}

void test::fuzz(Bytes input) {
  if (input.size() < plan_size) return;
  const ValueFormat format = format_of_plan(input);
  Choices choices(input.subspan(1, plan_size - 1));
  const std::string_view stream = as_text(input.subspan(plan_size)).substr(0, 60'000);
  const std::size_t size = choices.between(1, 200) + stream.size() / 100;
  const std::size_t count = (stream.size() + size - 1) / size;
  const auto segment = [&](std::size_t i) { return stream.substr(i * size, size); };

  Observer in_order(format);
  Observer reversed(format);
  in_order.syn();
  reversed.syn();
  for (std::size_t i = 0; i < count; ++i) {
    in_order.send(i * size, segment(i));
    for (int copy = 0; copy < 2; ++copy)
      reversed.send((count - 1 - i) * size, segment(count - 1 - i));
  }
  require(in_order.values == reversed.values, "order and duplicates do not matter");

  Observer lossy(format);
  for (const std::uint8_t fate : choices.octets(2 * count)) {
    const std::size_t i = choices.used_up() ? lossy.second % count : choices.up_to(count - 1);
    const std::uint8_t flags = fate < 16 ? fate : 0x10;
    lossy.send(i * size, segment(i), fate % 16 == 0 ? segment(i).size() / 2 : 0, flags);
    lossy.second += fate % 8 == 1 ? 2 : 1;
  }
  lossy.put(udp_packet(as_octets(stream)));
  lossy.finish();

  for (const Lines* values : {&in_order.values, &lossy.values}) {
    for (const std::string& value : *values) {
      Output again;
      const ConvertOptions deep{.limits = {.depth = 4000}};
      require(convert(as_octets(value), again, deep) && trim(again.text()) == value,
              "each line is one JSON value");
    }
  }
}

}  // namespace bloat
