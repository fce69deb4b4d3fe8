#include "bloat/base/cursor.hpp"
#include "support/files.hpp"
#include "support/property.hpp"
#include "trace/expectations.hpp"

namespace bloat::trace {
namespace {

TEST(TraceFormats, GiveBackEveryCaptureOctetForOctet) {
  test::for_all(300, [](test::Choices& choices) {
    const Format container = choices.pick({Format::pcap, Format::pcapng});
    const std::size_t piece = choices.pick({4096, 7});
    const std::string capture = any_capture(choices, container);
    for (const Format format : lossless_formats) {
      const std::string trace = rewritten(capture, format, {}, piece);
      ASSERT_TRUE(rewritten(trace, container, {}, piece) == capture) << trace.substr(0, 4000);
    }
  });
}

TEST(TraceFormats, ReadTheStoredSamplesOfVersion1) {
  const Buffer capture = test::read_file(test::source_path("tests/trace/samples/sample.pcapng"));
  for (const std::string extension : {"xml", "jsonl", "mbox", "hessian", "jsonb", "jsonc"}) {
    const Buffer trace =
        test::read_file(test::source_path("tests/trace/samples/sample." + extension));
    EXPECT_TRUE(rewritten(as_text(trace), Format::pcapng) == as_text(capture)) << extension;
  }
}

TEST(TraceFormats, KeepFramesOfTheLargestSize) {
  Buffer frame = tcp_frame(40000);
  frame.resize(max_frame_size, 0x55);
  store<std::uint16_t>(frame, 16, 0);  // As segmentation offload leaves the total length.
  const std::string capture = file_of({&frame, 1});
  EXPECT_TRUE(has(rewritten(capture, Format::xml), "<src port=\"40000\"/>"));
  for (const Format format : lossless_formats) {
    EXPECT_TRUE(rewritten(rewritten(capture, format), Format::pcap) == capture);
  }
}

TEST(TraceFormats, DescribeAHeaderWhereverItIsCut) {
  const Buffer whole = tcp_frame(40000);
  for (std::size_t size = 14 + 20 + 4; size <= whole.size(); ++size) {
    const Buffer frame(whole.data(), whole.data() + size);
    const std::string trace = file_of({&frame, 1}, Format::xml);
    EXPECT_TRUE(has(trace, "<src port=\"40000\"/>")) << size;
    EXPECT_EQ(frames_in(trace), Frames{frame}) << size;
  }
}

TEST(TraceFormats, GiveEveryWholePacketOfAFileThatIsCutOff) {
  const Frames frames{tcp_frame(1), tcp_frame(2)};
  for (const Format format : {Format::pcap, Format::pcapng, Format::xml, Format::jsonl,
                              Format::mbox, Format::hessian, Format::json_b, Format::json_c}) {
    const std::size_t first = file_of({frames.data(), 1}, format).size();
    const std::string file = file_of(frames, format);
    for (std::size_t size = first + 1; size + 12 < file.size(); size += 5) {
      Collector collector;
      Intake intake(collector);
      const auto done = read_file_into(file.substr(0, size), intake);
      ASSERT_FALSE(done) << static_cast<int>(format) << " at " << size;
      ASSERT_TRUE(intake.is_cut_off()) << done.error().message();
      ASSERT_EQ(collector.frames(), Frames{frames[0]});
    }
  }
}

TEST(TraceFormats, NameAVersionThatTheyDoNotKnow) {
  EXPECT_TRUE(has(refusal_of("<trace version='2'></trace>"), "f:1: the trace has version 2"));
  EXPECT_TRUE(has(refusal_of("{\"bloat\":2}\n"), "f:1: the trace has version 2"));
  EXPECT_TRUE(has(refusal_of("{\"name\":\"x\"}\n"), "not a bloat trace"));
}

TEST(TraceFormats, NameWhatOtherFilesAre) {
  EXPECT_TRUE(has(refusal_of(""), "empty"));
  EXPECT_TRUE(has(refusal_of("\x1f\x8b\x08 and more"), "gzip -dc"));
  EXPECT_TRUE(has(refusal_of("Dear diary"), "begins with \"Dear diary\""));
  EXPECT_TRUE(has(refusal_of("From a@b Mon Jan  1 00:00:00 2024\rSubject: hi\r"), "CR alone"));
  EXPECT_TRUE(
      has(refusal_of("From a@b Mon Jan  1 00:00:00 2024\nSubject: hi\n\nText\n"), "not a packet"));
}

TEST(Pcap, RefusesASecondLinkType) {
  const Buffer frame = tcp_frame(1);
  const auto result = rewrite(
      file_of({&frame, 1}, Format::pcapng) + file_of({&frame, 1}, Format::pcapng, LinkType::raw),
      Format::pcap);
  ASSERT_FALSE(result);
  EXPECT_TRUE(has(result.error().cause, "packet 2: pcap holds one link type"));
}

}  // namespace
}  // namespace bloat::trace
