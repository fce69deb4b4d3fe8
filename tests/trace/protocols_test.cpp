// Protocol fields and lines. Their values are compared with tshark's and tcpdump's in tests/e2e.
#include "bloat/base/text.hpp"
#include "bloat/trace/frame/summary.hpp"
#include "bloat/trace/protocols/address_text.hpp"
#include "bloat/trace/protocols/stated_fields.hpp"
#include "bloat/trace/protocols/tunnels.hpp"
#include "support/files.hpp"
#include "support/property.hpp"
#include "trace/expectations.hpp"
#include "trace/protocol_chain.hpp"

namespace bloat::trace {
namespace {

constexpr std::array text_formats{Format::xml, Format::jsonl, Format::mbox};

Buffer udp_frame_to(std::uint16_t port, const Buffer& payload) {
  Buffer packet = test::udp_packet(payload, false);
  store<std::uint16_t>(packet, ipv4_header_size + 2, port);
  return test::ethernet_frame(packet);
}

/// A query for lab.example.
Buffer dns_query() {
  return udp_frame_to(
      53, test::hex("1234 0100 0001 0000 0000 0000 036c6162 076578616d706c65 00 0001 0001"));
}

/// The value at `path`, after `missing` octets have been cut off the frame.
std::string field_of(Bytes frame, std::string_view path, std::size_t missing = 0) {
  const Packet packet{.frame = frame.first(frame.size() - missing),
                      .length = static_cast<std::uint32_t>(frame.size())};
  for (const FlatField& field : flat_fields_of(packet, LinkType::ethernet)) {
    if (field.path == path) return field.value;
  }
  return "absent";
}

std::string line_of(Bytes frame) {
  std::string line;
  append_summary(line, {.frame = frame}, LinkType::ethernet);
  return line;
}

std::string with_edit(std::string text, std::string_view from, std::string_view to) {
  const std::size_t at = text.rfind(from);
  EXPECT_NE(at, std::string::npos) << from << " in " << text;
  return at == std::string::npos ? text : text.replace(at, from.size(), to);
}

TEST(ProtocolFields, AnyDamageKeepsTheRules) {
  ASSERT_GT(protocol_frames().size(), 300U);
  test::for_all(1500, [](test::Choices& choices) {
    Buffer frame = protocol_frames()[choices.up_to(protocol_frames().size() - 1)];
    for (auto count = choices.up_to(3); count > 0; --count) {
      frame[choices.up_to(frame.size() - 1)] = choices.up_to(255);
    }
    if (choices.one_in(3)) frame.resize(choices.up_to(frame.size()));
    const Format format = lossless_formats[choices.up_to(lossless_formats.size() - 1)];
    ASSERT_STREQ(broken_rule(frame, format), nullptr) << to_hex(frame);
  });
}

TEST(ProtocolFields, ShowACutMessageAsFarAsItGoes) {
  const Buffer query = dns_query();
  EXPECT_EQ(field_of(query, "dns.error"), "absent");
  EXPECT_EQ(field_of(query, "dns.questions[0].name", 2), "lab.example");
  EXPECT_EQ(field_of(query, "dns.questions[0].type", 2), "1");
  EXPECT_EQ(field_of(query, "dns.questions[0].class", 2), "absent");
  EXPECT_EQ(field_of(query, "dns.error", 2), "truncated");
}

TEST(ProtocolFields, MarkANameThatPointsToItself) {
  const Buffer query =
      udp_frame_to(53, test::hex("1234 0100 0001 0000 0000 0000 0161 c00c 0001 0001"));
  EXPECT_EQ(field_of(query, "dns.id"), "4660");
  EXPECT_EQ(field_of(query, "dns.error"), "malformed");
  EXPECT_TRUE(line_of(query).ends_with("4660+ [|domain]"));
}

TEST(ProtocolFields, StopAtTheLimitsAndSaySo) {
  Buffer message = test::hex("1234 0100 2000 0000 0000 0000");
  for (int label = 0; label < 4; ++label) message.insert(message.end(), 61, 60);
  message.insert(message.end(), {0, 0, 1, 0, 1});
  for (int i = 1; i < 0x2000; ++i) message.insert(message.end(), {0xc0, 12, 0, 1, 0, 1});
  const Buffer flood = udp_frame_to(53, message);
  EXPECT_EQ(field_of(flood, "dns.error"), "too many fields");
  EXPECT_LT(line_of(flood).size(), 17'000U);
  for (const Format format : lossless_formats) EXPECT_STREQ(broken_rule(flood, format), nullptr);
}

TEST(ProtocolFields, FollowFourTunnels) {
  const Buffer query = dns_query();
  Buffer packet(query.begin() + ethernet_header_size, query.end());
  for (int depth = 0; depth < 4; ++depth) packet = test::ipv4_packet(4, packet);
  const Buffer four = test::ethernet_frame(packet);
  EXPECT_EQ(field_of(four, "inner.inner.inner.inner.dns.questions[0].name"), "lab.example");
  EXPECT_TRUE(innermost_ip(parse_link(LinkType::ethernet, four).value()).value().udp());

  const Buffer five = test::ethernet_frame(test::ipv4_packet(4, packet));
  EXPECT_EQ(field_of(five, "inner.inner.inner.inner.inner.error"), "too deep");
  EXPECT_TRUE(line_of(five).ends_with("[nested too deeply]"));
}

TEST(EditedProtocolField, IsNamedEvenUnverified) {
  for (const Format format : text_formats) {
    const std::string edited =
        with_edit(file_of(Frames{dns_query()}, format), "lab.example", "x.test");
    const auto result = rewrite(edited, Format::pcap, {.verify = false});
    ASSERT_FALSE(result);
    EXPECT_TRUE(has(result.error().cause,
                    R"(dns.questions[0].name is "x.test", but the packet has "lab.example")"));
    EXPECT_TRUE(has(result.error().cause, "make the change in \"payload\""));
  }
}

TEST(EditedProtocolField, IsNamedIfItIsAddedOrRemoved) {
  const std::string trace = file_of(Frames{dns_query()}, Format::jsonl);
  EXPECT_TRUE(has(refusal_of(with_edit(trace, R"("recursion_desired":1)", "")),
                  "dns.flags.recursion_desired has been removed"));
  EXPECT_TRUE(has(refusal_of(with_edit(trace, R"("answers":[])", R"("answers":[{"ttl":5}])")),
                  "dns.answers[0].ttl is \"5\", but the packet has no such field"));
}

TEST(EditedProtocolField, IsToldFromOneThatAnEditOfThePayloadHasMadeStale) {
  for (const Format format : {Format::xml, Format::jsonl}) {
    const std::string edited = with_edit(file_of(Frames{dns_query()}, format), "EjQB", "EjUB");
    EXPECT_EQ(field_of(frames_in(edited, {.verify = false}).at(0), "dns.id"), "4661");
    EXPECT_FALSE(rewrite(with_edit(edited, "lab.example", "x"), Format::pcap, {.verify = false}));
  }
}

/// Their digests must stay intact, since a later release may find other fields in these packets.
TEST(ProtocolFields, OfStoredSamplesAreReadWithoutBeingCompared) {
  const Buffer capture = test::read_file(test::source_path("tests/trace/samples/fields.pcap"));
  for (const std::string extension : {"xml", "jsonl", "mbox", "hessian", "jsonb", "jsonc"}) {
    const Buffer trace =
        test::read_file(test::source_path("tests/trace/samples/fields." + extension));
    EXPECT_TRUE(rewritten(as_text(trace), Format::pcap) == as_text(capture)) << extension;
  }
  const Buffer trace = test::read_file(test::source_path("tests/trace/samples/fields.jsonl"));
  const std::string other_port =
      with_edit(std::string(as_text(trace)), "\"dest\":4789", "\"dest\":9");
  EXPECT_TRUE(rewrite(other_port, Format::pcap, {.verify = false}));
}

TEST(AddressText, IsThatOfTheCLibrary) {
  test::for_all(2000, [](test::Choices& choices) {
    Ipv6Address address;
    for (std::size_t at = 0; at < 16; at += 2) {
      store<std::uint16_t>(address.octets, at, choices.pick({0, 0, 0, 0, 1, 0xdb8, 0xffff}));
    }
    ASSERT_EQ(AddressText(IpAddress(address)).view(), to_string(address));
  });
}

}  // namespace
}  // namespace bloat::trace
