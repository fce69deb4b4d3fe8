#include "bloat/xml/document.hpp"

#include <gtest/gtest.h>

#include "bloat/simd/base64.hpp"
#include "support/datagrams.hpp"
#include "support/files.hpp"
#include "support/packets.hpp"
#include "support/property.hpp"

namespace bloat::test {
namespace {

constexpr std::size_t prolog_size = 102;

constexpr std::string_view udp_document = R"(<udp>
<udp.pseudoheader><source address="192.0.2.1"/><destination address="198.51.100.22"/>
<protocol value="17"/><udp.length value="148"/></udp.pseudoheader>
<udp.header><src port="40000"/><dest port="53"/>
<udp.length value="1"/>
<checksum value="1"/></udp.header>
<payload>YWJj</payload></udp>)";

std::string report(std::string_view text, xml::Dtd dtd = xml::Dtd::extended) {
  std::string lines;
  for (const xml::Fault& fault : xml::check_document(as_octets(text), dtd)) {
    lines += std::to_string(fault.line) + ": " + fault.message + "\n";
  }
  return lines;
}

std::string payload_of(std::string_view datagram) {
  const std::size_t start = datagram.find("<payload>") + 9;
  const std::string_view base64 = datagram.substr(start, datagram.find("</payload>") - start);
  Buffer octets(base64.size());
  octets.resize(base64_decode(base64, octets.data()).value());
  return std::string(as_text(octets));
}

TEST(Document, AllThatIsWrittenIsValidCanonicalAndSealed) {
  for_all(500, [](Choices& choices) {
    const Datagrams datagrams = choices.one_in(4)
                                    ? encode(any_frame(choices), {.layer = Layer::ethernet})
                                    : encode(any_packet(choices), {.max_datagram = 9000});
    const std::string& datagram = datagrams.at(choices.up_to(datagrams.size() - 1));
    ASSERT_EQ(report(datagram), "") << datagram;
    ASSERT_EQ(*xml::canonical_form(as_octets(datagram)), datagram.substr(prolog_size));
    ASSERT_EQ(*xml::seal_document(as_octets(datagram)), datagram);
  });
}

TEST(Document, SealingMendsAnEdit) {
  Buffer packet = udp_packet(Buffer(3));
  const std::string edited = replaced(encode(packet).at(0), "192.0.2.1", "192.0.2.100");
  EXPECT_TRUE(contains(report(edited), "UDP checksum is "));
  packet[15] = 100;
  fix_checksums(packet);
  EXPECT_EQ(*xml::seal_document(as_octets(edited)), encode(packet).at(0));
}

TEST(Document, SealingMendsTheLengthOfAnOption) {
  const Buffer record_route{7, 7, 4, 192, 0, 2, 1, 0};
  const std::string sent = encode(ipv4_packet(1, {}, record_route)).at(0);
  const std::string edited = replaced(sent, "length=\"7\"", "length=\"9\"");
  EXPECT_TRUE(contains(report(edited), "length is 9, expected 7"));
  EXPECT_EQ(*xml::seal_document(as_octets(edited)), sent);
}

TEST(Document, ATransportElementIsSealedWithItsPseudoHeader) {
  const std::string sent = payload_of(encode(udp_packet(as_octets("abc"))).at(0));
  EXPECT_EQ(*xml::seal_document(as_octets(udp_document)), sent);
  EXPECT_EQ(xml::seal_document(as_octets(sent)).error().cause,
            "the checksum needs a <udp.pseudoheader>");
  const xml::Faults notes = xml::check_document(as_octets(sent));
  ASSERT_EQ(notes.size(), 1);
  EXPECT_EQ(notes[0].kind, xml::Fault::Kind::unverified);
}

TEST(Document, EveryFaultHasItsLineAndTheExpectedValue) {
  const std::string faults = report(udp_document);
  EXPECT_TRUE(
      faults.starts_with("3: udp.length is 148, expected 139\n"
                         "5: udp.length is 1, expected 139\n"
                         "6: UDP checksum is 1, expected "))
      << faults;
}

TEST(Document, AnInlineElementCountsAsItsBase64) {
  const Buffer packet = tcp_packet({.payload = Buffer(9, 'x')});
  const std::string datagram = encode(packet).at(0);
  const std::string with_element = datagram.substr(0, datagram.find("<payload>")) +
                                   "<payload>\n  " + payload_of(datagram) + "\n</payload></ip>";
  EXPECT_EQ(report(with_element), "");
  EXPECT_EQ(decode_document(as_octets(with_element))->packet, packet);
  EXPECT_EQ(decode({with_element}), std::nullopt) << "that is only for files";
}

TEST(Document, TheRfcsVocabularyLacksTheExtensions) {
  EXPECT_TRUE(contains(report(encode(tcp_packet({})).at(0), xml::Dtd::rfc3252),
                       "No declaration for element tcp.timestamps"));
}

TEST(Document, TheRfcsExamplesAreExplained) {
  const auto folder = sample_path("bloat");
  if (!folder) GTEST_SKIP() << "the RFC's examples are not here";
  const auto expect = [&](const char* name, std::initializer_list<std::string_view> parts) {
    const std::string faults = report(as_text(read_file(*folder / name)));
    for (const std::string_view part : parts) EXPECT_TRUE(contains(faults, part)) << faults;
  };
  expect("rfc-example-ip.xml", {"4: header length is 474, expected ", "7: DTD: Value \"Normal\"",
                                "8: total.length is 461, expected ", "14: IP checksum is 8707"});
  expect("rfc-example-tcp.xml", {"4: DTD: Element tcp.header content", "9: TCP offset is empty",
                                 "14: TCP checksum cannot be verified"});
  expect("rfc-example-udp.xml", {"8: UDP checksum cannot be verified"});
}

}  // namespace
}  // namespace bloat::test
