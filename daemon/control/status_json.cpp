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

void write_peer(Writer& json, const PeerStatus& peer) {
  json.begin_object();
  json.key("name").string(peer.name);
  write_text_or_null(json.key("endpoint"), peer.endpoint);
  write_prefixes(json.key("allowed_ips"), peer.allowed_ips);
  json.key("framing").string(to_string(peer.framing));
  json.key("session").string(to_string(peer.session));
  json.key("last_heard_seconds");
  peer.last_heard ? json.real(std::chrono::duration<double>(*peer.last_heard).count())
                  : json.null();
  write_traffic(json.key("received"), peer.received);
  write_traffic(json.key("sent"), peer.sent);
  json.close();
}

void write_settings(Writer& json, const FixedSettings& settings) {
  json.key("interface").string(settings.interface);
  json.key("mode").string(to_string(settings.mode));
  json.key("mtu").integer(settings.mtu);
  write_prefixes(json.key("addresses"), settings.addresses);
  json.key("carrier").string(settings.carrier->name);
  json.key("link");
  settings.link.empty() ? json.null() : json.string(settings.link);
  write_text_or_null(json.key("listen"), settings.listen);
  json.key("keyed").boolean(settings.keyed);
}

}  // namespace

std::string status_as_json(const Status& status) {
  Output output;
  Writer json(output);
  json.begin_object();
  json.key("version").integer(status_format_version);
  write_settings(json, status.settings);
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
