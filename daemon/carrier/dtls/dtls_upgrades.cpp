// The part of DtlsCarrier that moves sessions to AES-GCM. upgrade.hpp says why and how.
#include "daemon/carrier/dtls/dtls_carrier.hpp"
#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

/// After so many failures a session keeps its cipher until it is renewed.
constexpr int max_upgrade_calls = 3;

}  // namespace

void DtlsCarrier::start_upgrade(const Peer& peer, dtls::Connection& connection) {
  const Location& to = connection.location;
  if (!connection.upgrade_key || !connection.we_called ||
      connection.upgrade_calls == max_upgrade_calls || handshakes_.under_way(to)) {
    return;
  }
  ++connection.upgrade_calls;
  handshakes_.call(peer.id, *connection.upgrade_key, dtls::IdentityKind::exported, to, now_);
  send_records(to);
}

dtls::Handshakes::Caller DtlsCarrier::identify_upgrade(std::string_view identity) {
  for (auto& [id, state] : states_) {
    const dtls::Connection* connection = state.channel.awaiting_upgrade(identity);
    if (connection != nullptr && !connection->we_called) return {id, connection->upgrade_key};
  }
  return {};
}

void DtlsCarrier::finish_upgrade(const Peer& peer, dtls::HandshakeResult result) {
  dtls::Connection* connection = state_of(peer).channel.awaiting_upgrade(result.identity);
  if (connection == nullptr) return;
  log::at(LogLevel::debug, "peer {}: the session now uses AES-128-GCM", peer.settings.name);
  connection->upgrade(std::move(result));
  // The server changes keys when it first hears the new ones.
  if (connection->we_called) send_control(*connection, probe_reply);
}

}  // namespace bloat::daemon
