// gzip's checksum would stop most changes to a page, so an input is also tried as a page's records.
#include "bloat/trace/page/page.hpp"
#include "bloat/trace/page/parts.hpp"
#include "support/fuzz.hpp"
#include "trace/traces.hpp"

bloat::Buffer bloat::test::fuzz_seed(Choices& choices) {
  using namespace trace;
  const std::string whole = *rewrite(any_capture(choices, Format::pcapng), Format::page);
  const std::string_view parts = std::string_view(whole).substr(whole.find("<!--bloat:frames"));
  if (choices.one_in(2)) return {parts.begin(), parts.end()};
  const std::string_view records = parts.substr(parts.find("records ") + 8);
  return *page::unpack_part(records.substr(0, records.find(page::part_end)));
}

void bloat::test::fuzz(Bytes input) {
  using namespace trace;
  const std::string start = "<html>" + std::string(page_version_prefix) + "1\">";
  page::PartWriter parts;
  for (const std::string& data : {std::string(as_text(input)),
                                  parts.write("frames", input) + parts.write("records", input)}) {
    Collector collector;
    Intake intake(collector, {.verify = false});
    std::ignore = read_file_into(start + data, intake);
    require(collector.held.size() == intake.packets(), "every packet that is counted is passed on");
  }
}
