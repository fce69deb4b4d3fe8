// TCP streams of known values, in each wrapper, and a follower to play them to.
#pragma once

#include <fmt/core.h>

#include "bloat/trace/payload/payload_follower.hpp"
#include "support/packets.hpp"
#include "support/streams.hpp"

namespace bloat::test {

using Lines = std::vector<std::string>;

inline std::string encoded(std::string_view json, ValueFormat format = ValueFormat::hessian) {
  Output out;
  if (!convert(as_octets(json), out, {ValueFormat::json, format})) std::abort();
  return std::string(out.text());
}

inline std::string dubbo_frame(std::uint8_t flags, std::uint8_t status, std::uint64_t id,
                               const std::string& body) {
  Output out;
  out.put<2>(0xda, 0xbb00 | flags);
  out.put<8>(status, id);
  out.put<3>(0, body.size());
  return std::string(out.text()) + body;
}

inline std::string http_post(const std::string& body, std::string_view type = "x/hessian+json") {
  return fmt::format("POST / HTTP/1.1\r\nContent-Type: {}\r\ncontent-length: {}\r\n\r\n{}", type,
                     body.size(), body);
}

inline std::string http_chunked(std::string_view body, std::size_t chunk_size) {
  std::string message = "HTTP/1.1 200 OK\r\nTransfer-Encoding: Chunked\r\n\r\n";
  for (std::size_t at = 0; at < body.size(); at += chunk_size) {
    const std::string_view chunk = body.substr(at, chunk_size);
    message += fmt::format("{:X};note=1\r\n{}\r\n", chunk.size(), chunk);
  }
  return message + "0\r\nTrailer: 1\r\n\r\n";
}

enum class Wrapper : std::uint8_t { none, dubbo, http };

struct Traffic {
  std::string stream;
  Lines values;
};

/// The values' texts are such that their tails decode as other values.
inline Traffic any_traffic(Choices& choices, Wrapper wrapper, ValueFormat format) {
  Traffic traffic;
  for (std::uint64_t id = 0, count = choices.between(1, 6); id < count; ++id) {
    const auto unit = choices.pick<std::string_view>({"é", "漢字", "0123456789", "NTF", "x\\n"});
    const std::string json =
        fmt::format(R"({{"n":{},"text":["{}",1.5]}})", id, repeated(unit, choices.up_to(60)));
    if (wrapper == Wrapper::dubbo) {
      traffic.stream += dubbo_frame(0x02, 20, id, encoded("1 " + json));
      traffic.values.push_back(
          fmt::format(R"({{"$dubbo":"response","id":{},"status":20,"value":{}}})", id, json));
      continue;
    }
    const std::string body = encoded(json, format);
    traffic.stream += wrapper == Wrapper::none ? body
                      : choices.one_in(2)      ? http_chunked(body, choices.between(1, 50))
                                               : http_post(body);
    traffic.values.push_back(json);
  }
  return traffic;
}

/// Plays packets of one direction to a follower, and collects what it finds.
struct Observer {
  explicit Observer(ValueFormat format = ValueFormat::hessian) : follower(format) {}

  void put(Bytes packet, std::size_t missing = 0) {
    const auto ip = IpView::parse(packet.first(packet.size() - missing), missing);
    collect(follower.put(ip.value(), second));
  }
  void syn() { put(tcp_packet({.source_port = port, .sequence = start - 1, .flags = 0x02})); }
  /// `missing` octets are cut off, as by a snap length.
  void send(std::uint32_t offset, std::string_view data, std::size_t missing = 0,
            std::uint8_t flags = 0x10) {
    put(tcp_packet({.source_port = port,
                    .sequence = start + offset,
                    .flags = flags,
                    .payload = to_buffer(as_octets(data))}),
        missing);
  }
  void finish() {
    for (const auto& [flow, findings] : follower.finish()) collect(findings);
  }
  void collect(const trace::Findings& findings) {
    values.insert(values.end(), findings.values.begin(), findings.values.end());
    for (const std::string& problem : findings.problems) problems += problem + '\n';
  }

  trace::PayloadFollower follower;
  std::uint16_t port = 40000;
  std::uint32_t start = 0xffff'ffc0;  ///< The sequence numbers soon wrap.
  std::uint64_t second = 0;
  Lines values;
  std::string problems;
};

}  // namespace bloat::test
