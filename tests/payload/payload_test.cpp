#include <gtest/gtest.h>

#include "support/property.hpp"
#include "traffic.hpp"

namespace bloat::trace {
namespace {

using namespace test;
using namespace std::string_literals;

constexpr std::uint8_t fin_ack = 0x11;

/// Sends a whole stream, from SYN to FIN.
Observer observe(std::string_view stream, std::size_t segment_size = 1460) {
  Observer observer;
  observer.syn();
  for (std::size_t at = 0; at < stream.size(); at += segment_size) {
    observer.send(at, stream.substr(at, segment_size));
  }
  observer.send(stream.size(), "", 0, fin_ack);
  return observer;
}

bool mentions(const Observer& observer, std::string_view words) {
  return observer.problems.find(words) != std::string::npos;
}

struct Slice {
  std::size_t offset = 0;
  std::size_t size = 0;
};

/// Covers the stream, with retransmissions that are cut differently, and some reordering.
std::vector<Slice> any_slices(Choices& choices, std::size_t size) {
  std::vector<Slice> slices;
  for (std::size_t at = 0; at < size;) {
    slices.push_back({at, std::min<std::size_t>(size - at, 100 - choices.up_to(99))});
    at += slices.back().size;
    if (choices.one_in(4)) slices.push_back({choices.up_to(size - 1), choices.between(1, 150)});
    if (choices.one_in(3)) std::swap(slices.back(), slices[choices.up_to(slices.size() - 1)]);
  }
  return slices;
}

struct Scenario {
  explicit Scenario(Choices& choices)
      : format(choices.pick({ValueFormat::hessian, ValueFormat::json, ValueFormat::json_b})),
        wrapper(choices.pick({Wrapper::none, Wrapper::dubbo, Wrapper::http})),
        traffic(any_traffic(choices, wrapper, format)) {}
  ValueFormat format;
  Wrapper wrapper;
  Traffic traffic;
};

TEST(Payload, EveryValueIsShownOnceThroughReorderingAndRetransmission) {
  for_all(400, [](Choices& choices) {
    const Scenario scenario(choices);
    Observer observer(scenario.format);
    observer.syn();
    for (const auto [at, size] : any_slices(choices, scenario.traffic.stream.size())) {
      observer.send(at, scenario.traffic.stream.substr(at, size));
      if (choices.one_in(20)) observer.syn();
    }
    EXPECT_EQ(observer.values, scenario.traffic.values);
    observer.finish();
    EXPECT_EQ(observer.problems, "");
  });
}

TEST(Payload, ALossyCaptureShowsOnlyValuesThatWereSent) {
  std::size_t shown = 0;
  for_all(1000, [&shown](Choices& choices) {
    const Scenario scenario(choices);
    Observer observer(scenario.format);
    if (choices.one_in(2)) observer.syn();
    for (const auto [at, size] : any_slices(choices, scenario.traffic.stream.size())) {
      const std::string data = scenario.traffic.stream.substr(at, size);
      if (choices.one_in(6)) continue;
      observer.send(at, data, choices.one_in(10) ? choices.up_to(data.size()) : 0);
      if (choices.one_in(10)) observer.second += 60;
    }
    observer.finish();
    for (const std::string& value : observer.values) {
      // A stream that is joined just at a key, a string or a Dubbo result shows that alone.
      if (value == R"("text")") continue;
      const bool may_be_nested = value.starts_with('"') || scenario.wrapper == Wrapper::dubbo;
      EXPECT_TRUE(std::ranges::any_of(scenario.traffic.values, [&](const std::string& sent) {
        return sent == value || (may_be_nested && (sent.find("[" + value + ",") != sent.npos ||
                                                   sent.ends_with(":" + value + "}")));
      })) << value;
      if (value.starts_with('"')) continue;
      EXPECT_EQ(std::ranges::count(observer.values, value), 1) << value;
    }
    shown += observer.values.size();
  });
  EXPECT_GT(shown, 100U);
}

TEST(Payload, AStringInTwoSegmentsIsOneValueAndItsTailIsNone) {
  for (const std::string& text : {repeated("é", 24), repeated("漢字", 30), repeated("NTF\\n", 9)}) {
    const std::string stream = encoded('"' + text + '"');
    for (std::size_t cut = 1; cut < stream.size(); ++cut) {
      Observer swapped;  // Without a SYN, and the second segment comes first.
      swapped.send(cut, stream.substr(cut));
      EXPECT_EQ(swapped.values, Lines{}) << cut;
      swapped.send(0, stream.substr(0, cut));
      EXPECT_EQ(swapped.values, Lines{'"' + text + '"'}) << cut;
    }
  }
}

TEST(Payload, DubboFramesAreNamedObjects) {
  const std::string call = R"("2.0.2" "a.Shop" "1.0" "buy" "I[Ljava/lang/Long;" 2 [7] {"t":"x"})";
  const std::string shown_call =
      R"({"$dubbo":"request","id":2,"two_way":true,"version":"2.0.2","service":"a.Shop",)"
      R"("service_version":"1.0","method":"buy","parameter_types":"I[Ljava/lang/Long;",)"
      R"("arguments":[2,[7]],"attachments":{"t":"x"}})";
  const Observer observer =
      observe(dubbo_frame(0xe2, 0, 1, "N") + dubbo_frame(0xc2, 0, 2, encoded(call)) +
                  dubbo_frame(0x02, 20, 2, encoded("5 {}")) + dubbo_frame(0x17, 20, 3, "?") +
                  dubbo_frame(0x06, 20, 4, "0\n{\"m\":1}\n") +
                  dubbo_frame(0x02, 70, 5, encoded(R"("no")")) + dubbo_frame(0x82, 0, 6, "TF"),
              7);
  EXPECT_EQ(observer.values,
            (Lines{R"({"$dubbo":"request","id":1,"two_way":true,"event":null})", shown_call,
                   R"({"$dubbo":"response","id":2,"status":20,"value":null,"attachments":{}})",
                   R"({"$dubbo":"response","id":4,"status":20,"exception":{"m":1}})",
                   R"({"$dubbo":"response","id":5,"status":70,"error":"no"})",
                   R"({"$dubbo":"request","id":6,"two_way":false,"values":[true,false]})"}));
  EXPECT_TRUE(mentions(observer, "frame 3 is not shown: serialization 23"));
}

TEST(Payload, HttpBodiesEndAsTheirHeadersSay) {
  const std::string reply = "H\2\0R\2ok"s;
  const Observer observer = observe(
      "HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 304 Same\r\nContent-Length: 9\r\n\r\n"
      "HTTP/1.1 200 To HEAD\r\nContent-Length: 9\r\n\r\n"
      "HTTP/1.1 204 Empty\r\n\r\n" +
      http_post("ééé", "text/plain") + http_post(reply, "text/plain") + http_chunked(reply, 2) +
      http_post("\2ok") + "HTTP/1.0 200 OK\n\n" + reply);
  const std::string shown = R"({"$hessian":"2.0","reply":"ok"})";
  EXPECT_EQ(observer.values, (Lines{shown, shown, "\"ok\"", shown}));
  EXPECT_EQ(observer.problems, "");
}

TEST(Payload, AGapInsideABodyCostsOnlyThatMessage) {
  const std::string lost = encoded('"' + repeated("é", 100) + '"');
  for (const std::string& stream : {dubbo_frame(0x22, 20, 1, lost) + dubbo_frame(0x22, 20, 2, "T"),
                                    http_post(lost) + http_post("T")}) {
    Observer observer;
    observer.syn();
    observer.send(0, stream.substr(0, 100));
    observer.send(150, stream.substr(150));
    EXPECT_EQ(observer.values, Lines{});
    observer.second += TcpReassembler::max_waiting_seconds + 1;
    observer.send(stream.size(), "");
    ASSERT_EQ(observer.values.size(), 1U);
    EXPECT_NE(observer.values[0].find("true"), std::string::npos);
    EXPECT_TRUE(mentions(observer, "lacks 50 of its octets"));
  }
}

TEST(Payload, JoiningAtABodyDoesNotTurnTheNextHeaderIntoValues) {
  const std::string body = encoded(R"({"a":1})");
  for (const std::string& rest : {"N" + dubbo_frame(0xe2, 0, 1, "N"), "\r\n0\r\n\r\nHTTP/1."s}) {
    Observer observer;
    observer.send(0, body);
    observer.send(body.size(), rest);
    EXPECT_EQ(observer.values, Lines{R"({"a":1})"});
  }
}

TEST(Payload, TypeNumbersAreNotTrustedInMidStream) {
  Observer observer;  // Type 0 was defined before the capture began, and is not "B".
  observer.send(0, "H\1k\x70\1B\1l\x70\x90Z");
  EXPECT_EQ(observer.values, Lines{});
}

TEST(Payload, DefinitionsLastAcrossSegmentsButNotAcrossConnections) {
  Observer observer;
  observer.syn();
  observer.send(0, "C\1A\x90\x60");
  observer.send(5, "\x60");
  observer.start += 1'000'000;
  observer.syn();
  observer.send(0, "\x60");
  EXPECT_EQ(observer.values, Lines(2, R"({"$class":"A"})"));
  EXPECT_TRUE(mentions(observer, "not defined"));
}

TEST(Payload, OtherProtocolsShowNothing) {
  for (const std::string& stream : {"\0\0\0\5hello"s, "SSH-2.0-x\r\n"s, "\x91\x92\x40"s}) {
    EXPECT_EQ(observe(stream).values, Lines{});
    EXPECT_TRUE(mentions(observe(stream), "payload skipped"));
  }
}

TEST(Payload, AFrameAboveTheLimitIsNamedAndPassedOver) {
  const Observer observer =
      observe(dubbo_frame(0x22, 20, 1, std::string(max_message_size + 1, 'N')) +
                  dubbo_frame(0x22, 20, 2, "N"),
              60'000);
  EXPECT_EQ(observer.values.size(), 1U);
  EXPECT_TRUE(mentions(observer, "longer than the limit"));
}

TEST(Payload, MemoryIsBounded) {
  Observer observer;
  const std::string block(60'000, 'a');
  for (observer.port = 1; observer.port <= 12; ++observer.port) {
    observer.syn();
    observer.send(0, http_post("").substr(0, 17) + "Content-Length: 8000000\r\n\r\n");
    for (std::uint32_t i = 0; i < 60; ++i) observer.send(44 + (i + 1) * block.size(), block);
    EXPECT_LE(observer.follower.memory(), PayloadFollower::max_memory);
  }
  EXPECT_TRUE(mentions(observer, "forgotten"));
}

}  // namespace
}  // namespace bloat::trace
