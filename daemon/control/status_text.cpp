#include <fmt/core.h>

#include "daemon/control/status_forms.hpp"

namespace bloat::daemon {
namespace {

std::string counted(std::uint64_t count, std::string_view thing) {
  return fmt::format("{} {}{}", count, thing, count == 1 ? "" : "s");
}

std::string size_in_words(std::uint64_t octets) {
  if (octets < 1024) return fmt::format("{} B", octets);
  constexpr std::array units{"KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
  double amount = static_cast<double>(octets) / 1024;
  std::size_t unit = 0;
  for (; amount >= 1024; amount /= 1024) ++unit;
  return fmt::format("{:.2f} {}", amount, units[unit]);
}

/// The largest unit, and the next unless there is none of it.
std::string duration_in_words(std::chrono::seconds duration) {
  constexpr std::array<std::pair<std::uint64_t, std::string_view>, 4> units{
      {{86400, "day"}, {3600, "hour"}, {60, "minute"}, {1, "second"}}};
  const auto seconds = static_cast<std::uint64_t>(duration.count());
  for (std::size_t i = 0; i + 1 < units.size(); ++i) {
    const auto& [length, name] = units[i];
    if (seconds < length) continue;
    const std::uint64_t rest = seconds % length / units[i + 1].first;
    return counted(seconds / length, name) +
           (rest == 0 ? "" : ", " + counted(rest, units[i + 1].second));
  }
  return counted(seconds, "second");
}

std::string traffic_in_words(const Traffic& traffic) {
  if (traffic.octets == 0) return "nothing";
  const double expansion =
      static_cast<double>(traffic.wire_octets) / static_cast<double>(traffic.octets);
  return fmt::format("{}, {} ({} on the wire, expansion {:.2f})",
                     counted(traffic.packets, "packet"), size_in_words(traffic.octets),
                     size_in_words(traffic.wire_octets), expansion);
}

void add_to_list(std::string& list, std::string_view item) {
  list.append(list.empty() ? "" : ", ").append(item);
}

std::string prefixes_in_words(const std::vector<Prefix>& prefixes) {
  std::string list;
  for (const Prefix& prefix : prefixes) add_to_list(list, to_string(prefix));
  return list;
}

std::string carrier_in_words(const FixedSettings& settings) {
  std::string words(settings.carrier->name);
  if (!settings.link.empty()) words += " on " + settings.link;
  if (settings.listen && *settings.listen != SocketAddress{Ipv6Address{}, Port{}}) {
    words += " at " + to_string(*settings.listen);
  }
  return settings.keyed ? words + ", with DTLS" : words;
}

/// An empty value gets no line.
void add_line(std::string& text, std::string_view name, std::string_view value) {
  if (!value.empty()) text += fmt::format("  {}: {}\n", name, value);
}

void add_interface(std::string& text, const Status& status) {
  const FixedSettings& settings = status.settings;
  text += fmt::format("interface: {}\n", settings.interface);
  add_line(text, "device", fmt::format("{}, MTU {}", to_string(settings.mode), settings.mtu));
  add_line(text, "configuration", status.config_path);
  add_line(text, "port", status.settings.port);
  add_line(text, "bridge", settings.bridge);
  add_line(text, "addresses", prefixes_in_words(settings.addresses));
  add_line(text, "carrier", carrier_in_words(settings));
  if (settings.listen_tcp) add_line(text, "WebSocket", "at " + to_string(*settings.listen_tcp));
  if (status.settings.relay) add_line(text, "relay", "between peers");
  add_line(text, "framing",
           fmt::format("{}{}{}", to_string(status.framing), settings.strict ? ", strict" : "",
                       settings.verify ? "" : ", not verified"));
  if (status.max_datagram > 0) {
    add_line(text, "largest datagram", counted(status.max_datagram, "octet"));
  }
  add_line(text, "vector kernel", status.vector_kernel);
  std::string offloads;
  for (const std::string& offload : status.offloads) add_to_list(offloads, offload);
  add_line(text, "offloads", offloads.empty() ? "none" : offloads);
  add_line(text, "running for", duration_in_words(status.uptime));
}

void add_counters(std::string& text, const Status& status) {
  if (status.reloads + status.failed_reloads > 0) {
    add_line(text, "reloads",
             fmt::format("{} applied, {} failed", status.reloads, status.failed_reloads));
  }
  if (status.trace_records + status.trace_records_lost > 0) {
    add_line(text, "trace records",
             fmt::format("{} written, {} lost", status.trace_records, status.trace_records_lost));
  }
  add_line(text, "received", traffic_in_words(status.received));
  add_line(text, "sent", traffic_in_words(status.sent));
  std::string drops;
  status.drops.for_each([&](Drop reason, std::uint64_t count) {
    if (count > 0) add_to_list(drops, fmt::format("{} {}", count, to_string(reason)));
  });
  add_line(text, "dropped", drops.empty() ? "nothing" : drops);
}

std::string last_heard_in_words(const PeerStatus& peer) {
  if (!peer.last_heard) return "never";
  const auto seconds = std::chrono::floor<std::chrono::seconds>(*peer.last_heard);
  return seconds.count() == 0 ? "now" : duration_in_words(seconds) + " ago";
}

std::string percent(double share) { return fmt::format("{:.2f}%", 100 * share); }

void add_path(std::string& text, const PeerStatus& peer, std::size_t usual_max_datagram) {
  if (peer.endpoint || peer.path != "direct") {
    add_line(text, "path", peer.path == "websocket" ? "WebSocket" : peer.path);
  }
  if (peer.max_datagram && *peer.max_datagram != usual_max_datagram) {
    add_line(text, "largest datagram", counted(*peer.max_datagram, "octet"));
  }
  if (peer.round_trip) {
    const std::chrono::duration<double, std::milli> time = *peer.round_trip;
    add_line(text, "round trip", fmt::format("{:.2f} ms", time.count()));
  }
  if (peer.loss) add_line(text, "loss", percent(*peer.loss));
  if (peer.paced_rate) {
    add_line(text, "paced",
             fmt::format("{:.1f} Mbit/s", 8e-6 * static_cast<double>(*peer.paced_rate)));
  }
}

void add_repair(std::string& text, const PeerStatus& peer) {
  if (const auto& received = peer.repair_received) {
    add_line(text, "repair, received",
             fmt::format("{} loss, {} repaired, {} lost for good", percent(received->loss),
                         counted(received->repaired, "frame"), received->lost));
  }
  if (const auto& sent = peer.repair_sent) {
    add_line(text, "repair, sent",
             fmt::format("{} loss, parity {}, {}", percent(sent->loss), sent->parity,
                         counted(sent->parity_frames, "parity frame")));
  }
}

void add_peer(std::string& text, const PeerStatus& peer, const Status& status) {
  text += fmt::format("\npeer: {}\n", peer.name);
  // The packets of a site that has no direct path are counted as the hub's.
  if (peer.path == "hub") return add_line(text, "path", "through the hub");
  add_line(text, "endpoint", peer.endpoint ? to_string(*peer.endpoint) : "none yet");
  add_line(text, "allowed ips", prefixes_in_words(peer.allowed_ips));
  add_line(text, "learned ips", prefixes_in_words(peer.learned_ips));
  if (peer.framing != status.framing) add_line(text, "framing", to_string(peer.framing));
  if (peer.framing.dense_when_heavy) add_line(text, "sending", peer.sending);
  if (peer.session != Session::clear) add_line(text, "session", to_string(peer.session));
  add_line(text, "handshake", peer.handshake.value_or(""));
  add_path(text, peer, status.max_datagram);
  add_line(text, "last heard", last_heard_in_words(peer));
  add_line(text, "received", traffic_in_words(peer.received));
  add_line(text, "sent", traffic_in_words(peer.sent));
  if (peer.dropped > 0) add_line(text, "dropped", std::to_string(peer.dropped));
  add_repair(text, peer);
}

}  // namespace

std::string status_as_text(const Status& status) {
  std::string text;
  add_interface(text, status);
  add_counters(text, status);
  for (const PeerStatus& peer : status.peers) add_peer(text, peer, status);
  return text;
}

}  // namespace bloat::daemon
