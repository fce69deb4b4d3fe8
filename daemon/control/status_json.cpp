#include "bloat/jsonb/writer.hpp"
#include "daemon/control/status_forms.hpp"

namespace bloat::daemon {
namespace {

using jsonb::Writer;

/// Fields may be added within a version, but none goes or changes its meaning.
constexpr int status_format_version = 1;

template <class T>
void write_text_or_null(Writer& json, const std::optional<T>& value) {
  value ? json.string(to_string(*value)) : json.null();
}

void write_text_or_null(Writer& json, std::string_view text) {
  text.empty() ? json.null() : json.string(text);
}

void write_seconds_or_null(Writer& json, std::optional<std::chrono::duration<double>> time) {
  time ? json.real(time->count()) : json.null();
}

void write_prefixes(Writer& json, const std::vector<Prefix>& prefixes) {
  json.begin_array();
  for (const Prefix& prefix : prefixes) json.string(to_string(prefix));
  json.close();
}

void write_traffic(Writer& json, const Traffic& traffic) {
  json.begin_object();
  json.key("packets").integer(traffic.packets);
  json.key("octets").integer(traffic.octets);
  json.key("datagrams").integer(traffic.datagrams);
  json.key("wire_octets").integer(traffic.wire_octets);
  json.close();
}

void write_repair(Writer& json, const std::optional<RepairSentStatus>& sent) {
  if (!sent) return json.null();
  json.begin_object();
  json.key("parity").string(sent->parity);
  json.key("loss").real(sent->loss);
  json.key("parity_frames").integer(sent->parity_frames);
  json.close();
}

void write_repair(Writer& json, const std::optional<RepairReceivedStatus>& received) {
  if (!received) return json.null();
  json.begin_object();
  json.key("loss").real(received->loss);
  json.key("repaired").integer(received->repaired);
  json.key("lost").integer(received->lost);
  json.close();
}

void write_peer(Writer& json, const PeerStatus& peer) {
  json.begin_object();
  json.key("name").string(peer.name);
  write_text_or_null(json.key("endpoint"), peer.endpoint);
  write_prefixes(json.key("allowed_ips"), peer.allowed_ips);
  json.key("framing").string(to_string(peer.framing));
  json.key("session").string(to_string(peer.session));
  write_seconds_or_null(json.key("last_heard_seconds"), peer.last_heard);
  write_traffic(json.key("received"), peer.received);
  write_traffic(json.key("sent"), peer.sent);
  json.key("path").string(peer.path);
  write_text_or_null(json.key("handshake"), peer.handshake.value_or(""));
  write_seconds_or_null(json.key("round_trip_seconds"), peer.round_trip);
  json.key("loss");
  peer.loss ? json.real(*peer.loss) : json.null();
  json.key("max_datagram");
  peer.max_datagram ? json.integer(*peer.max_datagram) : json.null();
  json.key("sending").string(peer.sending);
  json.key("repair").begin_object();
  write_repair(json.key("sent"), peer.repair_sent);
  write_repair(json.key("received"), peer.repair_received);
  json.close();
  json.key("dropped").integer(peer.dropped);
  json.key("paced_octets_per_second");
  peer.paced_rate ? json.integer(static_cast<std::uint64_t>(*peer.paced_rate)) : json.null();
  write_prefixes(json.key("learned_ips"), peer.learned_ips);
  json.close();
}

void write_settings(Writer& json, const FixedSettings& settings) {
  json.key("interface").string(settings.interface);
  json.key("mode").string(to_string(settings.mode));
  json.key("mtu").integer(settings.mtu);
  write_prefixes(json.key("addresses"), settings.addresses);
  json.key("carrier").string(settings.carrier->name);
  write_text_or_null(json.key("link"), settings.link);
  write_text_or_null(json.key("listen"), settings.listen);
  write_text_or_null(json.key("listen_tcp"), settings.listen_tcp);
  json.key("keyed").boolean(settings.keyed);
}

}  // namespace

std::string status_as_json(const Status& status) {
  Output output;
  Writer json(output);
  json.begin_object();
  json.key("version").integer(status_format_version);
  write_settings(json, status.settings);
  json.key("pid").integer(status.pid);
  write_text_or_null(json.key("config"), status.config_path);
  json.key("relay").boolean(status.settings.relay);
  write_text_or_null(json.key("port"), status.settings.port);
  json.key("framing").string(to_string(status.framing));
  json.key("max_datagram").integer(status.max_datagram);
  json.key("vector_kernel").string(status.vector_kernel);
  json.key("offloads").begin_array();
  for (const std::string& offload : status.offloads) json.string(offload);
  json.close();

  json.key("uptime_seconds").integer(status.uptime.count());
  json.key("reloads").integer(status.reloads);
  json.key("failed_reloads").integer(status.failed_reloads);
  json.key("trace").begin_object();
  json.key("records").integer(status.trace_records);
  json.key("lost").integer(status.trace_records_lost);
  json.close();

  write_traffic(json.key("received"), status.received);
  write_traffic(json.key("sent"), status.sent);
  json.key("drops").begin_object();
  status.drops.for_each(
      [&](Drop reason, std::uint64_t count) { json.key(to_string(reason)).integer(count); });
  json.close();

  json.key("peers").begin_array();
  for (const PeerStatus& peer : status.peers) write_peer(json, peer);
  json.close();
  json.close();
  return std::string(output.text());
}

}  // namespace bloat::daemon
