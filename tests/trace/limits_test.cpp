#include "bloat/base/cursor.hpp"
#include "trace/expectations.hpp"

namespace bloat::trace {
namespace {

/// The refusal of a file that goes on for ever, and must be refused within 32 MiB.
std::string refusal_of_endless(std::string start, const std::string& unit) {
  std::size_t served = 0;
  Input input(Source([&](MutableBytes room) -> Result<std::size_t> {
    if (served > std::size_t{32} << 20) return Error{"read on and on"};
    while (start.size() < 65'536) start += unit;
    const std::size_t size = start.copy(reinterpret_cast<char*>(room.data()), room.size());
    start.erase(0, size);
    served += size;
    return size;
  }));
  Collector collector;
  Intake intake(collector);
  const auto format = recognise(input);
  const auto done = format ? read_trace(*format, input, intake) : format.error();
  return done ? "accepted" : done.error().cause;
}

std::string with_claim(Format format, std::size_t from_end) {
  const Buffer frame(4);
  std::string file = file_of({&frame, 1}, format);
  return file.replace(file.size() - from_end, 4, "\xf0\xff\xff\x7f");
}

TEST(TraceLimits, StopHugeClaimedLengths) {
  EXPECT_TRUE(
      has(refusal_of(with_claim(Format::pcap, 12)), "packet 1: it claims 2147483632 octets"));
  EXPECT_TRUE(has(refusal_of(with_claim(Format::pcapng, 32)), "a block claims 2147483632 octets"));
  EXPECT_TRUE(
      has(refusal_of(with_claim(Format::pcapng, 16)), "packet 1: it claims 2147483632 octets"));
}

TEST(TraceLimits, StopEndlessInput) {
  const std::string separator = "From a@b Mon Jan  1 00:00:00 2024\n";
  const std::string trace = "<trace version='1'><capture/>";
  for (const auto& [start, unit, expected] : std::initializer_list<std::array<std::string, 3>>{
           {separator, "x", "passes the limit"},
           {separator, "A line of a message that has no end.\n", "passes the limit"},
           {"{\"payload\":\"", "AAAA", "limit"},
           {"{\"before\":[", "{},", "more than 4096 members"},
           {"{", "\"a\":{", "32 levels"},
           {trace + "<packet><payload>", "AAAA", "octets in one"},
           {trace + "<!--", "xxxx", "a tag or a comment passes"},
           {trace, "<packet>", "nested"},
           {"<ip>", "     ", "passes the limit"},
           {"", "\n", "empty"}}) {
    EXPECT_TRUE(has(refusal_of_endless(start, unit), expected)) << start << unit;
  }
}

TEST(TraceLimits, BoundTheInterfaces) {
  Collector collector;
  ASSERT_TRUE(collector.put(Capture{}));
  for (std::size_t i = 0; i < max_interfaces; ++i) ASSERT_TRUE(collector.put(Interface{}));
  EXPECT_FALSE(collector.put(Interface{}));
}

TEST(TraceLimits, RefuseEntities) {
  EXPECT_TRUE(has(refusal_of("<!DOCTYPE trace [<!ENTITY a 'b'>]><trace version='1'/>"),
                  "internal DTD subset"));
}

}  // namespace
}  // namespace bloat::trace
