#include <gtest/gtest.h>

#include "bloat/base/text.hpp"
#include "bloat/codec/compact/dictionary.hpp"
#include "bloat/convert/convert.hpp"
#include "frames.hpp"
#include "support/files.hpp"
#include "support/property.hpp"

namespace bloat {
namespace {

using namespace test;
using namespace std::string_literals;

Buffer tcp_of_size(std::size_t size, std::uint8_t fill = 'x') {
  return tcp_packet({.id = 50'000, .sequence = 3'000'000'000, .payload = Buffer(size - 52, fill)});
}

/// The last outcome. The packet is set only if that is ok.
struct Received {
  Outcome outcome = Outcome::pending;
  Buffer packet = {};
  Layer layer = Layer::ip;
  bool operator==(const Received&) const = default;
};

Received receive(const std::vector<Buffer>& frames, const DecodeOptions& options = {}) {
  Decoder decoder(options);
  Decoded last{Outcome::pending};
  for (const Buffer& frame : frames) last = decoder.decode(frame);
  return {last.outcome, to_buffer(last.packet), last.layer};
}

/// As JSON text with single quotes, which must be the same in every framing.
std::string shown(Bytes packet, EncodeOptions options = {}) {
  std::vector<std::string> texts;
  for (const Framing framing : compact_framings) {
    options.framing = framing;
    std::string& text = texts.emplace_back();
    for (const Buffer& frame : frames_of(packet, options)) {
      text += trim(*to_json_text(frame, *parse_value_format(to_string(framing)),
                                 {&compact::dictionary(), 1}));
    }
    EXPECT_EQ(text, texts.front());
  }
  std::ranges::replace(texts.front(), '"', '\'');
  return texts.front();
}

TEST(Compact, KeptSamplesAreWrittenAndRead) {
  const auto rows = read_table(source_path("tests/compact/version-1.tsv"));
  ASSERT_EQ(rows.size(), 12);
  for (const auto& row : rows) {
    SCOPED_TRACE(row[0] + " " + row[1]);
    const Layer layer = row[0] == "tagged" ? Layer::ethernet : Layer::ip;
    const Buffer packet = hex(row[2]);
    std::vector<Buffer> frames;
    for (std::size_t i = 3; i < row.size(); ++i) frames.push_back(hex(row[i]));
    EXPECT_EQ(frames_of(packet, {400, layer, *parse_framing(row[1])}), frames);
    EXPECT_EQ(receive(frames), (Received{Outcome::ok, packet, layer}));
    EXPECT_EQ(detect_framing(frames.back()), parse_framing(row[1]));
  }
}

TEST(Compact, FieldsHaveNames) {
  Buffer wrong = udp_packet(as_octets("hi"));
  wrong[26] = 0;
  wrong[27] = 7;
  EXPECT_TRUE(contains(shown(wrong), "'checksum':7},'crc':")) << shown(wrong);
  EXPECT_TRUE(contains(shown(tcp_of_size(52)),
                       "'source':'192.0.2.1','destination':'198.51.100.22'},"
                       "'tcp':{'src':40000,"));
  // 3421780262 is the check value of CRC-32.
  EXPECT_EQ(shown(as_octets("123456789")),
            "{'bloat':1,'wrapped':'ip','crc':3421780262,'payload':'MTIzNDU2Nzg5'}");
}

TEST(Compact, EveryPacketComesBackInAnyOrderAndWithAnyPadding) {
  for_all(1500, [](Choices& choices) {
    const EncodeOptions options = any_compact_options(choices);
    const Buffer packet = any_packet_at(options.layer, choices);
    std::vector<Buffer> frames = frames_of(packet, options);
    for (Buffer& frame : frames) {
      ASSERT_LE(frame.size(), options.max_datagram);
      ASSERT_TRUE(!options.equal_sizes || frame.size() == frames.back().size());
    }
    for (Buffer& frame : frames) {
      for (const std::uint8_t octet : choices.octets(choices.pick({0, 20}))) frame.push_back(octet);
      std::swap(frame, frames[choices.up_to(frames.size() - 1)]);
    }
    EXPECT_EQ(receive(frames), (Received{Outcome::ok, packet, options.layer}));
  });
}

TEST(Compact, TheSmallestAndLargestPacketsAreCarried) {
  for (const Framing framing : compact_framings) {
    for (const std::size_t size : {std::size_t{0}, max_packet_size}) {
      for (const std::size_t link : {min_datagram_size, std::size_t{1} << 20}) {
        const Buffer packet(size, 0x60);
        EXPECT_EQ(receive(frames_of(packet, {.max_datagram = link, .framing = framing})),
                  (Received{Outcome::ok, packet}));
      }
    }
    EXPECT_TRUE(frames_of(Buffer(max_packet_size + 1), {.framing = framing}).empty());
    EXPECT_TRUE(frames_of(tcp_of_size(100), {.max_datagram = 60, .framing = framing}).empty());
  }
}

TEST(Compact, AFullPacketTakesTwoFramesAndLittleMore) {
  for (const Framing framing : compact_framings) {
    for (const bool equal_sizes : {false, true}) {
      const auto frames =
          frames_of(tcp_of_size(1500), {.framing = framing, .equal_sizes = equal_sizes});
      ASSERT_EQ(frames.size(), 2);
      EXPECT_LT(frames[0].size() + frames[1].size(), 1500 * (equal_sizes ? 1.18 : 1.15));
    }
  }
}

TEST(Compact, StrictMeansXml) {
  const auto frames = frames_of(tcp_of_size(60), {.framing = Framing::hessian, .strict = true});
  EXPECT_EQ(detect_framing(frames.at(0)), Framing::xml);
}

TEST(Compact, NoDamagedOrShortenedFrameChangesThePacket) {
  const Buffer packet = ethernet_frame(tcp_of_size(300), 1);
  const Received intact{Outcome::ok, packet, Layer::ethernet};
  for (const Framing framing : compact_framings) {
    std::vector<Buffer> frames = frames_of(packet, {450, Layer::ethernet, framing});
    ASSERT_EQ(frames.size(), 2);
    for (Buffer& frame : frames) {
      for (std::size_t at = 0; at < frame.size(); ++at) {
        const Outcome cut = receive({to_buffer(Bytes(frame).first(at))}).outcome;
        ASSERT_TRUE(cut == Outcome::truncated || (cut == Outcome::not_bloat && at < 49)) << at;
        for (int bit = 1; bit < 256; bit <<= 1) {
          frame[at] ^= bit;
          const Received received = receive(frames);
          ASSERT_TRUE(received.outcome != Outcome::ok || received == intact) << at;
          frame[at] ^= bit;
        }
      }
    }
  }
}

TEST(Compact, FragmentsOfTwoPacketsAreNeverSpliced) {
  const EncodeOptions options{.framing = Framing::json_b};
  const std::vector mixed{frames_of(tcp_of_size(1500, 'a'), options).at(0),
                          frames_of(tcp_of_size(1500, 'b'), options).at(1)};
  EXPECT_EQ(receive(mixed).outcome, Outcome::bad_checksum);
  EXPECT_EQ(receive(mixed, {.verify = false}).outcome, Outcome::ok);
}

/// JSON-B may be mixed with text.
Buffer frame_with(std::string members, char version = 1) {
  std::ranges::replace(members, '\'', '"');
  return to_buffer(
      as_octets("{\x80\x05"
                "bloat\xa0"s +
                version + members + "}"));
}

TEST(Compact, MembersMayComeInAnyOrderAndForm) {
  const Buffer frame = frame_with(
      "'payload':\x8c\x04"
      "1234\x88\x05"
      "56789"
      "'crc':3421780262,'mf':false,'wr\\u0061pped':'ethernet'");
  EXPECT_EQ(receive({frame}),
            (Received{Outcome::ok, to_buffer(as_octets("123456789")), Layer::ethernet}));
}

TEST(Compact, RefusalsNameTheirCause) {
  const std::vector<std::pair<Buffer, std::string>> cases{
      {frame_with("'new':1", 2), "of version 2"},
      {frame_with("'colour':1"), "offset 10: the member 'colour' is unknown"},
      {frame_with("'ip':{'ttl':1,'ttl':1}"), "'ttl' is unknown or repeated"},
      {frame_with("'ip':{'ttl':256}"), "'ttl' has the wrong type or is out of range"},
      {frame_with("'ip':{'id':-1}"), "'id' has the wrong"},
      {frame_with("'ip':{'source':'192.0.2'}"), "'source' has the wrong"},
      {frame_with("'ip':{'options':\x88\x01\x01}"), "'options' has the wrong"},
      {frame_with("'tcp':{'control':512}"), "'control' has the wrong"},
      {frame_with("'wrapped':'ipx'"), "'wrapped' has the wrong"},
      {frame_with("'payload':'text'"), "'payload' has the wrong"},
      {frame_with("'ip':[]"), "expected a map"},
      {frame_with("'tcp':{},'udp':{}"), "'udp' contradicts"},
      {frame_with("'wrapped':'ip','udp':{}"), "need 'ip'"},
      {frame_with("'ip':{},'wrapped':'ip'"), "exactly one of"},
      {frame_with(""), "exactly one of"},
      {frame_with("'offset':8"), "needs 'packet'"},
      {frame_with("'ethernet':{'vlan':[{},{},{},{},{}]}"), "more than 4 entries"},
      {frame_with("'packet':1,'offset':4294967295,'payload':\x88\x01x"), "contradicts"},
      {frame_with("'wrapped':'ip','crc':5"), "crc is 5, expected 0"},
      {frame_with("'payload':\x8a\x7f\xff\xff\xff"), "limit of 65600"}};
  Decoder decoder({.explain = true});
  for (const auto& [frame, words] : cases) {
    EXPECT_NE(decoder.decode(frame).outcome, Outcome::ok) << words;
    const std::string message = decoder.explanation().message();
    EXPECT_TRUE(contains(message, words)) << words << ": " << message;
  }
}

TEST(CompactReaders, TheCanonicalOneTakesAllThatIsWrittenAndAgreesWithTheOther) {
  for_all(1000, [](Choices& choices) {
    const EncodeOptions options = any_compact_options(choices);
    for (Buffer& frame : frames_of(any_packet_at(options.layer, choices), options)) {
      compact::Head head;
      compact::Part part;
      ASSERT_TRUE(read_canonical(frame, options.framing, head, part)) << to_hex(frame);
      ASSERT_TRUE(readers_agree(frame)) << to_hex(frame);
      frame[choices.up_to(std::min<std::size_t>(frame.size() - 1, 300))] = choices.up_to(255);
      ASSERT_TRUE(readers_agree(frame)) << to_hex(frame);
    }
  });
}

}  // namespace
}  // namespace bloat
