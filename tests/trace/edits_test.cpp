// What people do to traces.
#include <algorithm>

#include "trace/expectations.hpp"

namespace bloat::trace {
namespace {

std::string two_packets(Format format) {
  return file_of(Frames{tcp_frame(1111), tcp_frame(2222, "again")}, format);
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  const std::size_t at = text.rfind(from);
  EXPECT_NE(at, std::string::npos) << from;
  return at == std::string::npos ? text : text.replace(at, from.size(), to);
}

std::string place_of_last(const std::string& text, std::string_view part) {
  const std::string before = text.substr(0, text.rfind(part));
  return "f:" + std::to_string(std::ranges::count(before, '\n') + 1) + ": packet 2: ";
}

TEST(EditedTrace, IsRefusedWithLineAndPacketUntilItIsNotVerified) {
  for (const Format format : {Format::xml, Format::jsonl}) {
    const std::string edited = replaced(two_packets(format), "2222", "2223");
    const std::string refusal = refusal_of(edited);
    EXPECT_TRUE(has(refusal, place_of_last(edited, "checksum") + "TCP checksum is "));
    EXPECT_TRUE(has(refusal, "--no-verify"));
    EXPECT_EQ(frames_in(edited, {.verify = false}),
              (Frames{tcp_frame(1111), tcp_frame(2223, "again")}));
  }
}

TEST(EditedTrace, GetsTheLengthsOfItsNewPayload) {
  for (const Format format : {Format::xml, Format::jsonl}) {
    const std::string edited = replaced(two_packets(format), "YWdhaW4=", "b25jZSBtb3Jl");
    EXPECT_TRUE(has(refusal_of(edited), "--no-verify"));
    EXPECT_EQ(rewritten(edited, Format::pcap, {.verify = false}),
              file_of(Frames{tcp_frame(1111), tcp_frame(2222, "once more")}));
  }
}

TEST(EditedTrace, NamesATypingMistakeEvenUnverified) {
  const std::string trace = two_packets(Format::xml);
  for (const auto& [from, to, expected] : std::initializer_list<std::array<std::string_view, 3>>{
           {"<ttl value=\"64\"/>", "<ttl value=\"256\"/>", "a number from 0 to 255"},
           {"<ttl ", "<tll ", "<ttl> is missing"},
           {"seconds=", "secnds=", "unknown attribute"},
           {"YWdhaW4=", "Y*dhaW4=", "not base64"},
           {"<link ", "<lnk/><link ", "unknown element <lnk>"}}) {
    const auto result = rewrite(replaced(trace, from, to), Format::pcap, {.verify = false});
    ASSERT_FALSE(result) << to;
    EXPECT_TRUE(has(result.error().cause, expected));
    EXPECT_TRUE(has(result.error().cause, "packet 2"));
  }
}

TEST(EditedTrace, HasEachFaultReportedWhenThatIsAskedFor) {
  const std::string edited =
      replaced(replaced(two_packets(Format::xml), "2222", "2223"), "1111", "1112");
  std::string reported;
  EXPECT_TRUE(
      frames_in(edited, {.report = [&](const Error& error) { reported += error.cause; }}).empty());
  EXPECT_TRUE(has(reported, "packet 1: TCP checksum"));
  EXPECT_TRUE(has(reported, "packet 2: TCP checksum"));
}

TEST(SavedTrace, MayHaveAMarkOtherLineEndsOrUtf16) {
  for (const Format format : {Format::xml, Format::jsonl, Format::mbox}) {
    const std::string plain = two_packets(format);
    std::string crlf;
    for (const char c : plain) crlf += c == '\n' ? "\r\n" : std::string(1, c);
    std::string utf16 = "\xff\xfe";
    for (const char c : crlf) utf16 += {c, '\0'};
    for (const std::string& saved :
         {"\xef\xbb\xbf" + plain, crlf, utf16, "\n\n" + plain + "\n\n"}) {
      EXPECT_EQ(rewritten(saved, Format::pcap), two_packets(Format::pcap));
    }
  }
}

TEST(FilteredTrace, NeedsNoneOfTheEntriesBefore) {
  for (const Format format : {Format::jsonl, Format::mbox}) {
    const Buffer first = tcp_frame(1111);
    const std::string rest = two_packets(format).substr(file_of({&first, 1}, format).size());
    EXPECT_EQ(frames_in(rest), Frames{tcp_frame(2222, "again")});
  }
}

TEST(JoinedTraces, KeepEachItsOwnLinkType) {
  const Buffer packet = test::tcp_packet({});
  const std::string joined =
      two_packets(Format::jsonl) + file_of({&packet, 1}, Format::jsonl, LinkType::raw);
  const std::string xml = rewritten(joined, Format::xml);
  EXPECT_TRUE(has(xml, "<interface id=\"1\" link.type=\"101\""));
  EXPECT_TRUE(has(xml, "<packet interface=\"1\" number=\"3\""));
}

}  // namespace
}  // namespace bloat::trace
