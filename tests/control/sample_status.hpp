#pragma once

#include "daemon/control/status.hpp"

namespace bloat::daemon {

/// Every number differs from every other.
inline Status sample_status() {
  using namespace std::chrono_literals;
  Status status{
      .settings = {.carrier = &udp_carrier_type,
                   .addresses = {Prefix::parse("198.51.100.1/24").value()},
                   .listen = SocketAddress{Ipv4Address{{192, 0, 2, 1}}, default_udp_port},
                   .keyed = true},
      .vector_kernel = "avx2",
      .offloads = {"tso", "udp-gro"},
      .max_datagram = 1435,
      .uptime = 26h + 5min,
      .reloads = 3,
      .failed_reloads = 4,
      .trace_records = 5,
      .trace_records_lost = 6,
      .received = {1000, 1'500'000, 5000, 5'700'000},
      .sent = {10, 640, 11, 10'240},
      .peers = {{.name = "east",
                 .endpoint = parse_endpoint("192.0.2.2:3252"),
                 .allowed_ips = {Prefix::parse("203.0.113.0/24").value()},
                 .framing = Framing::hessian,
                 .session = Session::established,
                 .last_heard = 61'500ms,
                 .received = {900, 1'400'000, 4500, 5'320'000},
                 .sent = {1, 64, 2, 192},
                 .round_trip = 12'500us,
                 .loss = 0.25,
                 .max_datagram = 1440,
                 .sending = "hessian",
                 .repair_sent = {{"on", 0.0125, 70}},
                 .repair_received = {{0.02, 80, 9}}},
                {.name = "roaming", .session = Session::connecting, .handshake = "no answer"}},
      .pid = 321,
      .config_path = "/etc/bloat/bloat0.conf"};
  status.drops.count(as_drop(Outcome::bad_checksum), 7);
  status.drops.count(Drop::unknown_peer, 8);
  return status;
}

}  // namespace bloat::daemon
