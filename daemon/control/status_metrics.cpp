#include <fmt/core.h>

#include "bloat/base/version.hpp"
#include "daemon/control/status_forms.hpp"

namespace bloat::daemon {
namespace {

struct Label {
  std::string_view name;
  std::string_view value;
};

/// Writes one metric after another. Every sample is labelled with the interface.
class Exposition {
 public:
  explicit Exposition(std::string_view interface) : interface_(interface) {}

  /// Begins a metric. It is a counter if its name ends as a counter's must, and else a gauge.
  Exposition& metric(std::string_view name, std::string_view help) {
    name_ = name;
    text_ += fmt::format("# HELP bloat_{0} {1}\n# TYPE bloat_{0} {2}\n", name, help,
                         name.ends_with("_total") ? "counter" : "gauge");
    return *this;
  }

  template <class Number>
  void sample(Number value, std::initializer_list<Label> labels = {}) {
    text_.append("bloat_").append(name_);
    append('{', {"interface", interface_});
    for (const Label& label : labels) append(',', label);
    text_ += fmt::format("}} {}\n", value);
  }

  std::string text() && { return std::move(text_); }

 private:
  // No value has a line end, but an interface's name may have the others that need escaping.
  void append(char separator, const Label& label) {
    text_.append(1, separator).append(label.name).append("=\"");
    for (const char c : label.value) text_.append(c == '"' || c == '\\' ? "\\" : "").push_back(c);
    text_ += '"';
  }

  std::string_view interface_;
  std::string name_;
  std::string text_;
};

struct TrafficMetric {
  std::string_view name;
  std::string_view help;
  std::uint64_t Traffic::*count;
};

constexpr auto traffic_metrics = std::to_array<TrafficMetric>({
    {"packets_total", "Packets carried", &Traffic::packets},
    {"bytes_total", "Octets of the packets carried", &Traffic::octets},
    {"datagrams_total", "Datagrams that carried packets", &Traffic::datagrams},
    {"wire_bytes_total", "Octets of the datagrams that carried packets", &Traffic::wire_octets},
});

void expose_daemon(Exposition& out, const Status& status) {
  out.metric("info", "How the daemon runs.")
      .sample(1, {{"version", version()},
                  {"mode", to_string(status.settings.mode)},
                  {"carrier", status.settings.carrier->name},
                  {"framing", to_string(status.framing)},
                  {"vector_kernel", status.vector_kernel}});
  out.metric("offload_info", "The offloads in use.");
  for (const std::string& offload : status.offloads) out.sample(1, {{"offload", offload}});
  out.metric("uptime_seconds", "Time since the start.").sample(status.uptime.count());
  out.metric("max_datagram_bytes", "The largest datagram that reaches every peer.")
      .sample(status.max_datagram);
  out.metric("reloads_total", "Reloads, by their result.");
  out.sample(status.reloads, {{"result", "applied"}});
  out.sample(status.failed_reloads, {{"result", "failed"}});
  out.metric("trace_records_total", "Trace records, by their result.");
  out.sample(status.trace_records, {{"result", "written"}});
  out.sample(status.trace_records_lost, {{"result", "lost"}});
}

void expose_traffic(Exposition& out, const Status& status) {
  for (const auto& [name, help, count] : traffic_metrics) {
    out.metric(name, fmt::format("{}.", help));
    out.sample(status.received.*count, {{"direction", "received"}});
    out.sample(status.sent.*count, {{"direction", "sent"}});
  }
  out.metric("drops_total", "Packets and datagrams dropped, by reason.");
  status.drops.for_each([&](Drop reason, std::uint64_t count) {
    out.sample(count, {{"reason", to_string(reason)}});
  });
}

void expose_peers(Exposition& out, const std::vector<PeerStatus>& peers) {
  out.metric("peers", "Peers, configured or learned.").sample(peers.size());
  for (const auto& [name, help, count] : traffic_metrics) {
    out.metric(fmt::format("peer_{}", name), fmt::format("{}, by peer.", help));
    for (const PeerStatus& peer : peers) {
      out.sample(peer.received.*count, {{"peer", peer.name}, {"direction", "received"}});
      out.sample(peer.sent.*count, {{"peer", peer.name}, {"direction", "sent"}});
    }
  }
  out.metric("peer_last_heard_seconds", "Time since the peer was heard, if it ever was.");
  for (const PeerStatus& peer : peers) {
    if (!peer.last_heard) continue;
    out.sample(std::chrono::duration<double>(*peer.last_heard).count(), {{"peer", peer.name}});
  }
  out.metric("peer_session_established", "Whether a keyed peer has a DTLS session.");
  for (const PeerStatus& peer : peers) {
    if (peer.session == Session::clear) continue;
    out.sample(peer.session == Session::established ? 1 : 0, {{"peer", peer.name}});
  }
}

void expose_paths(Exposition& out, const std::vector<PeerStatus>& peers) {
  out.metric("peer_info", "How the peer is reached, and what it is sent now.");
  for (const PeerStatus& peer : peers) {
    out.sample(1, {{"peer", peer.name}, {"path", peer.path}, {"sending", peer.sending}});
  }
  out.metric("peer_round_trip_seconds", "The round trip to the peer, once it is measured.");
  for (const PeerStatus& peer : peers) {
    if (!peer.round_trip) continue;
    out.sample(std::chrono::duration<double>(*peer.round_trip).count(), {{"peer", peer.name}});
  }
  out.metric("peer_loss_ratio", "The share of the peer's recent datagrams that did not arrive.");
  for (const PeerStatus& peer : peers) {
    if (peer.loss) out.sample(*peer.loss, {{"peer", peer.name}});
  }
  out.metric("peer_max_datagram_bytes", "The largest datagram that reaches the peer.");
  for (const PeerStatus& peer : peers) {
    if (peer.max_datagram) out.sample(*peer.max_datagram, {{"peer", peer.name}});
  }
}

void expose_repair(Exposition& out, const std::vector<PeerStatus>& peers) {
  out.metric("peer_repair_loss_ratio", "The share of recent frames that was lost, before repair.");
  for (const PeerStatus& peer : peers) {
    if (const auto& received = peer.repair_received) {
      out.sample(received->loss, {{"peer", peer.name}, {"direction", "received"}});
    }
    if (const auto& sent = peer.repair_sent) {
      out.sample(sent->loss, {{"peer", peer.name}, {"direction", "sent"}});
    }
  }
  out.metric("peer_parity_frames_total", "Parity frames sent to the peer.");
  for (const PeerStatus& peer : peers) {
    if (peer.repair_sent) out.sample(peer.repair_sent->parity_frames, {{"peer", peer.name}});
  }
  out.metric("peer_repaired_frames_total", "Frames of the peer that were rebuilt from parity.");
  for (const PeerStatus& peer : peers) {
    if (peer.repair_received) out.sample(peer.repair_received->repaired, {{"peer", peer.name}});
  }
  out.metric("peer_lost_frames_total", "Frames of the peer that were lost in spite of repair.");
  for (const PeerStatus& peer : peers) {
    if (peer.repair_received) out.sample(peer.repair_received->lost, {{"peer", peer.name}});
  }
}

}  // namespace

std::string status_as_metrics(const Status& status) {
  Exposition out(status.settings.interface);
  expose_daemon(out, status);
  expose_traffic(out, status);
  expose_peers(out, status.peers);
  expose_paths(out, status.peers);
  expose_repair(out, status.peers);
  return std::move(out).text();
}

}  // namespace bloat::daemon
