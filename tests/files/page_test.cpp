#include "bloat/trace/page/page.hpp"

#include "bloat/trace/page/parts.hpp"
#include "support/files.hpp"
#include "support/property.hpp"
#include "trace/expectations.hpp"

namespace bloat::trace {
namespace {

/// Enough for several blocks.
Frames many_frames() {
  Frames frames;
  for (std::uint16_t port = 1; port <= 120; ++port) {
    frames.push_back(tcp_frame(port, std::string(60'000, static_cast<char>(port))));
  }
  return frames;
}

/// `page` with `content` in its first part called `name`.
std::string with_part(std::string page, const std::string& name, std::string_view content) {
  const std::size_t start = page.find(std::string(page::part_start) + name);
  return page.replace(start, page.find('\n', start) + 1 - start,
                      page::PartWriter().write(name, as_octets(content)));
}

TEST(Page, GivesBackEveryCaptureOctetForOctet) {
  test::for_all(150, [](test::Choices& choices) {
    const Format container = choices.pick({Format::pcap, Format::pcapng});
    const std::string capture = any_capture(choices, container);
    const std::string page = rewritten(capture, Format::page);
    ASSERT_TRUE(rewritten(page, container, {}, choices.pick({4096, 61})) == capture);
  });
}

/// The sample's script and style have been taken out, since no reader looks at them.
TEST(Page, ReadsTheStoredSampleOfVersion1) {
  const Buffer capture = test::read_file(test::source_path("tests/trace/samples/sample.pcapng"));
  const Buffer page = test::read_file(test::source_path("tests/files/samples/page-1.html"));
  EXPECT_TRUE(rewritten(as_text(page), Format::pcapng) == as_text(capture));
}

TEST(Page, StoresAPayloadOnce) {
  std::string noise;
  for (std::uint32_t state = 1; noise.size() < 60'000;) {
    noise += static_cast<char>((state = state * 1'664'525 + 1'013'904'223) >> 24);
  }
  const Buffer frame = tcp_frame(1, noise);
  const std::size_t growth =
      file_of({&frame, 1}, Format::page).size() - file_of({}, Format::page).size();
  EXPECT_GT(growth, noise.size() * 4 / 3);
  EXPECT_LT(growth, noise.size() * 3 / 2);
}

TEST(Page, GivesTheWholeBlocksOfAFileThatIsCutOff) {
  const Frames frames = many_frames();
  const std::string page = file_of(frames, Format::page);
  Collector collector;
  Intake intake(collector);
  EXPECT_FALSE(read_file_into(page.substr(0, page.rfind("<!--bloat:records") + 30), intake));
  EXPECT_TRUE(intake.is_cut_off());
  const Frames read = collector.frames();
  ASSERT_TRUE(!read.empty() && read.size() < frames.size());
  EXPECT_TRUE(std::equal(read.begin(), read.end(), frames.begin()));
}

TEST(Page, NamesDamageAndOtherVersions) {
  std::string page = file_of(many_frames(), Format::page);
  EXPECT_TRUE(has(refusal_of(with_part(page, "frames", "short")), "points outside the frames"));
  EXPECT_TRUE(has(refusal_of(with_part(page, "records", "")), "of its 120 packets"));
  page.replace(page.find("<!--bloat:frames") + 60, 4, "bad+");
  EXPECT_TRUE(has(refusal_of(page), "damaged in its part \"frames\""));
  page[page.find(page_version_prefix) + page_version_prefix.size()] = '2';
  EXPECT_TRUE(has(refusal_of(page), "the page has version 2"));
  EXPECT_TRUE(has(refusal_of("<!doctype html><HTML><p>Hello"), "not a page that bloat wrote"));
}

TEST(Page, RefusesPastItsLimitsAndSuggestsAFilter) {
  const std::string capture = file_of(many_frames());
  for (const auto& [limits, expected] :
       {std::pair{PageLimits{.packets = 119}, "packet 120: a page holds at most 119 packets"},
        {PageLimits{.size = file_of({}, Format::page).size()}, " MB"}}) {
    Output out;
    const auto writer = make_page_writer(out, limits);
    Intake intake(*writer);
    const auto done = read_file_into(capture, intake);
    ASSERT_FALSE(done);
    EXPECT_TRUE(has(done.error().cause, expected) && has(done.error().cause, "with a filter"));
  }
}

}  // namespace
}  // namespace bloat::trace
