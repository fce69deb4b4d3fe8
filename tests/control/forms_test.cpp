#include <fmt/core.h>
#include <gtest/gtest.h>

#include "common/status/client.hpp"
#include "control/sample_status.hpp"
#include "daemon/control/status_forms.hpp"
#include "support/files.hpp"

namespace bloat::daemon {
namespace {

bool has_lines(const std::string& text, std::string_view lines) {
  return ("\n" + text).find(fmt::format("\n{}\n", lines)) != std::string::npos;
}

TEST(StatusForms, Text) {
  EXPECT_EQ(status_as_text(sample_status()), R"(interface: bloat0
  device: tun, MTU 1500
  addresses: 198.51.100.1/24
  carrier: udp at 192.0.2.1:3252, with DTLS
  framing: xml
  largest datagram: 1435 octets
  vector kernel: avx2
  offloads: tso, udp-gro
  running for: 1 day, 2 hours
  reloads: 3 applied, 4 failed
  trace records: 5 written, 6 lost
  received: 1000 packets, 1.43 MiB (5.44 MiB on the wire, expansion 3.80)
  sent: 10 packets, 640 B (10.00 KiB on the wire, expansion 16.00)
  dropped: 7 bad_checksum, 8 unknown_peer

peer: east
  endpoint: 192.0.2.2:3252
  allowed ips: 203.0.113.0/24
  framing: hessian
  session: established
  last heard: 1 minute, 1 second ago
  received: 900 packets, 1.34 MiB (5.07 MiB on the wire, expansion 3.80)
  sent: 1 packet, 64 B (192 B on the wire, expansion 3.00)

peer: roaming
  endpoint: none yet
  session: connecting
  last heard: never
  received: nothing
  sent: nothing
)");
}

TEST(StatusForms, JsonKeepsFormatOne) {
  const Status status = sample_status();
  std::string json = status_as_json(status);
  // Reasons come and go with releases; the sample has only those that were counted.
  status.drops.for_each([&](Drop reason, std::uint64_t count) {
    const std::string member = fmt::format("\"{}\":{}", to_string(reason), count);
    const std::size_t at = json.find(member);
    ASSERT_NE(at, std::string::npos) << member;
    if (count == 0) json.erase(at - (json[at - 1] == ',' ? 1 : 0), member.size() + 1);
  });
  std::string sample(as_text(test::read_file(test::source_path("tests/control/status-1.json"))));
  std::erase(sample, '\n');
  EXPECT_EQ(json, sample + "\n");
}

TEST(StatusForms, Metrics) {
  const std::string metrics = status_as_metrics(sample_status());
  for (const char* line : {
           R"(bloat_bytes_total{interface="bloat0",direction="received"} 1500000)",
           R"(bloat_wire_bytes_total{interface="bloat0",direction="sent"} 10240)",
           R"(bloat_drops_total{interface="bloat0",reason="unknown_peer"} 8)",
           R"(bloat_drops_total{interface="bloat0",reason="no_peer"} 0)",
           R"(bloat_reloads_total{interface="bloat0",result="failed"} 4)",
           R"(bloat_trace_records_total{interface="bloat0",result="lost"} 6)",
           R"(bloat_peer_datagrams_total{interface="bloat0",peer="east",direction="sent"} 2)",
           R"(bloat_peer_last_heard_seconds{interface="bloat0",peer="east"} 61.5)",
           R"(bloat_peer_session_established{interface="bloat0",peer="roaming"} 0)",
           "# TYPE bloat_packets_total counter",
           "# TYPE bloat_peers gauge",
       }) {
    EXPECT_TRUE(has_lines(metrics, line)) << line;
  }
}

TEST(StatusForms, AnInterfaceNameStaysText) {
  const Status status{.settings = {.interface = R"(a"b\c)"}};
  EXPECT_TRUE(has_lines(status_as_metrics(status), R"(bloat_peers{interface="a\"b\\c"} 0)"));
  EXPECT_NE(status_as_json(status).find(R"("interface":"a\"b\\c")"), std::string::npos);
}

TEST(StatusForms, MergedMetricsAreEachDescribedOnce) {
  const std::string first = status_as_metrics(sample_status());
  const std::string second = status_as_metrics({.settings = {.interface = "bloat1"}});
  EXPECT_EQ(merge_metrics({first}), first);
  const std::string merged = merge_metrics({first, second});
  EXPECT_TRUE(has_lines(merged, R"(# TYPE bloat_peers gauge
bloat_peers{interface="bloat0"} 2
bloat_peers{interface="bloat1"} 0)"));
  EXPECT_EQ(merged.find("# HELP bloat_peers "), merged.rfind("# HELP bloat_peers "));
}

}  // namespace
}  // namespace bloat::daemon
