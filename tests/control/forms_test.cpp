#include <fmt/core.h>
#include <gtest/gtest.h>

#include <regex>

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
  configuration: /etc/bloat/bloat0.conf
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
  path: direct
  largest datagram: 1440 octets
  round trip: 12.50 ms
  loss: 25.00%
  last heard: 1 minute, 1 second ago
  received: 900 packets, 1.34 MiB (5.07 MiB on the wire, expansion 3.80)
  sent: 1 packet, 64 B (192 B on the wire, expansion 3.00)
  repair, received: 2.00% loss, 80 frames repaired, 9 lost for good
  repair, sent: 1.25% loss, parity on, 70 parity frames

peer: roaming
  endpoint: none yet
  session: connecting
  handshake: no answer
  last heard: never
  received: nothing
  sent: nothing
)");
}

TEST(StatusForms, JsonKeepsFormatOne) {
  const std::string json = status_as_json(sample_status());
  const std::string sample(
      as_text(test::read_file(test::source_path("tests/control/status-1.json"))));
  // Members may be added, so those of the sample must be there, in their order.
  const std::regex member(R"("\w+":(\{|\[\{|\[.*?\]|[^,}\n]+))");
  std::size_t at = 0;
  int members = 0;
  for (std::sregex_iterator it(sample.begin(), sample.end(), member), end; it != end; ++it) {
    at = json.find(it->str(), at);
    ASSERT_NE(at, std::string::npos) << it->str();
    ++members;
  }
  EXPECT_GT(members, 60);
}

TEST(StatusForms, JsonHasPathsAndRepair) {
  const std::string json = status_as_json(sample_status());
  for (const char* members : {
           R"("pid":321,"config":"/etc/bloat/bloat0.conf","relay":false,"port":null)",
           R"("path":"direct","handshake":null,"round_trip_seconds":0.0125,"loss":0.25)",
           R"("max_datagram":1440,"sending":"hessian")",
           R"("repair":{"sent":{"parity":"on","loss":0.0125,"parity_frames":70},)",
           R"("received":{"loss":0.02,"repaired":80,"lost":9}})",
           R"("handshake":"no answer","round_trip_seconds":null,"loss":null,"max_datagram":null)",
           R"("repair":{"sent":null,"received":null})",
       }) {
    EXPECT_NE(json.find(members), std::string::npos) << members;
  }
}

TEST(StatusForms, Metrics) {
  const std::string metrics = status_as_metrics(sample_status());
  for (
      const char* line : {
          R"(bloat_bytes_total{interface="bloat0",direction="received"} 1500000)",
          R"(bloat_wire_bytes_total{interface="bloat0",direction="sent"} 10240)",
          R"(bloat_drops_total{interface="bloat0",reason="unknown_peer"} 8)",
          R"(bloat_drops_total{interface="bloat0",reason="no_peer"} 0)",
          R"(bloat_reloads_total{interface="bloat0",result="failed"} 4)",
          R"(bloat_trace_records_total{interface="bloat0",result="lost"} 6)",
          R"(bloat_peer_datagrams_total{interface="bloat0",peer="east",direction="sent"} 2)",
          R"(bloat_peer_last_heard_seconds{interface="bloat0",peer="east"} 61.5)",
          R"(bloat_peer_session_established{interface="bloat0",peer="roaming"} 0)",
          R"(bloat_peer_info{interface="bloat0",peer="east",path="direct",sending="hessian"} 1)",
          R"(bloat_peer_round_trip_seconds{interface="bloat0",peer="east"} 0.0125)",
          R"(bloat_peer_repair_loss_ratio{interface="bloat0",peer="east",direction="sent"} 0.0125)",
          R"(bloat_peer_repaired_frames_total{interface="bloat0",peer="east"} 80)",
          R"(bloat_peer_lost_frames_total{interface="bloat0",peer="east"} 9)",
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
