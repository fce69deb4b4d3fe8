#include "daemon/carrier/dtls/dtls_carrier.hpp"

#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

/// About one UDP_SEGMENT send. If the link is busy, at most this much was encrypted in vain.
constexpr std::size_t sealed_batch_octets = 64'000;

}  // namespace

DtlsCarrier::DtlsCarrier(dtls::Context context, std::unique_ptr<Carrier> below, Peers& peers)
    : below_(std::move(below)),
      peers_(peers),
      handshakes_(std::move(context), std::bind_front(&DtlsCarrier::identify, this), records_) {}

DtlsCarrier::~DtlsCarrier() {
  for (const auto& [id, state] : states_) send_close_notify(state);
}

Sent DtlsCarrier::send(const Destination& to, const Datagrams& datagrams, Time now) {
  const auto state = states_.find(to.peer);
  const dtls::Connection* connection =
      state != states_.end() ? state->second.channel.for_packets(now) : nullptr;
  if (connection == nullptr) return {datagrams.first, Drop::peer_not_ready};
  state->second.schedule.note_sent(now);

  Sent progress{datagrams.first};
  for (bool blocked = false; progress.end < datagrams.end && !blocked; records_.clear()) {
    std::size_t next = progress.end;
    do {
      if (!seal(*connection->session, dtls::Record::Type::data, datagrams.batch[next++])) {
        return {progress.end, Drop::send_failed};
      }
    } while (next < datagrams.end &&
             records_.octets() + datagrams.batch[next].size() <= sealed_batch_octets);
    const Sent sent = below_->send(to, {records_}, now);
    blocked = sent.end < records_.size();
    progress = {progress.end + sent.end, sent.failure};
  }
  return progress;
}

/// Adds a record to those that are about to be sent. If that fails, none of them will be.
bool DtlsCarrier::seal(dtls::Session& session, dtls::Record::Type type, Bytes text) {
  const bool sealed = session.seal(type, text, records_.add(session.record_size(text)));
  if (!sealed) records_.clear();
  return sealed;
}

std::size_t DtlsCarrier::max_datagram(const Location& to, Time now) {
  const std::size_t room = std::max(below_->max_datagram(to, now), dtls::max_overhead);
  return std::min(room - dtls::max_overhead, dtls::max_plaintext);
}

void DtlsCarrier::receive(DatagramSink& sink, Time now) {
  sink_ = &sink;
  now_ = now;
  below_->receive(*this, now);
}

void DtlsCarrier::take(Bytes datagram, const Origin& origin) {
  const Location& from = origin.location;
  do {
    const auto record = dtls::parse_record(datagram);
    if (!record) {
      if (const Peer* peer = peers_.at(from); peer != nullptr && !peer->introduced) {
        log::warning("{} sends without a key; it needs one", from);
      }
      return refuse(datagram, Drop::unauthenticated);
    }
    const auto refusal =
        record->encrypted() ? take_encrypted(*record, from) : take_handshake(*record, from);
    if (refusal) refuse(record->whole, *refusal);
    datagram = datagram.subspan(record->whole.size());
  } while (!datagram.empty());
}

std::optional<Drop> DtlsCarrier::take_encrypted(const dtls::Record& record, const Location& from) {
  Peer* expected = peers_.at(from);
  const auto opened =
      expected != nullptr ? open_for(*expected, record, from) : dtls::Session::Opened();
  if (opened.genuine()) return std::nullopt;
  if (record.type == dtls::Record::Type::handshake && handshakes_.under_way(from)) {
    return take_handshake(record, from);
  }
  if (open_for_moved_peer(record, from)) return std::nullopt;
  const bool replayed = opened.verdict == dtls::Session::Verdict::replayed;
  return replayed ? Drop::replayed : Drop::unauthenticated;
}

/// A record does not name its session, so a peer that has moved is found by trying the keys. Both
/// the search and each trial are rationed, since anybody can cause them.
bool DtlsCarrier::open_for_moved_peer(const dtls::Record& record, const Location& from) {
  const PeerId* known = other_locations_.find(from, now_);
  Peer* const likely = known != nullptr ? peers_.find(*known) : nullptr;
  if (likely != nullptr && open_for(*likely, record, from).genuine()) return true;

  if (!roaming_trials_.take(now_)) return false;
  const Peer* expected = peers_.at(from);
  for (Peer* peer : peers_.all()) {
    if (peer == expected || !state_of(*peer).channel.is_in_roaming_window(record)) continue;
    if (!roaming_trials_.take(now_)) break;
    const PeerId id = peer->id;
    if (!open_for(*peer, record, from).genuine()) continue;
    if (peers_.at(from) != peer) other_locations_.put(from, id, now_);
    return true;
  }
  return false;
}

dtls::Session::Opened DtlsCarrier::open_for(Peer& peer, const dtls::Record& record,
                                            const Location& from) {
  using Verdict = dtls::Session::Verdict;
  PeerState& state = state_of(peer);
  const dtls::Channel::Opened opened = state.channel.open(record, from, plaintext_, now_);
  if (opened.connection == nullptr) return opened;

  dtls::Connection& connection = *opened.connection;
  if (opened.newest) track_location(peer, state, connection);
  if (opened.verdict == Verdict::handshake) {
    // The caller repeats its Finished message, so ours has not reached it.
    connection.last_flight.send(&connection.latest_session(), records_);
    send_records(connection.location);
  } else if (opened.verdict == Verdict::data) {
    peer.liveness.note_heard(now_);
    if (as_text(opened.text) == probe_request) {
      send_probe(state, probe_reply);
    } else if (as_text(opened.text) != probe_reply) {
      sink_->take(opened.text, {.location = from, .proven = peer.id});
    }
  }
  return opened;
}

/// Acts on where the newest record of a session has come from.
void DtlsCarrier::track_location(Peer& peer, PeerState& state, const dtls::Connection& heard) {
  const dtls::Connection* current = state.channel.current();
  const Location& from = heard.location;
  if (&heard != current) {
    if (!peer.introduced && state.channel.shows_second_site(heard, now_) &&
        state.second_site.is_new(now_)) {
      log::warning(
          "peer {}: two sites, at {} and {}, use the same key and take the session from each "
          "other; give each site a key of its own",
          peer.settings.name, from, current->location);
    }
  } else if (peer.location != from) {
    log::info("peer {} has moved to {}", peer.settings.name, from);
    peers_.move(peer, from);
  } else if (peer.location->reply_from() != from.reply_from()) {
    peers_.move(peer, from);
  }
}

DtlsCarrier::PeerState& DtlsCarrier::state_of(const Peer& peer) {
  if (const auto known = states_.find(peer.id); known != states_.end()) return known->second;
  PeerState& state = states_[peer.id];
  // NOLINTNEXTLINE(bugprone-unchecked-optional-access): with keys, every peer has one.
  state.identity = dtls::identity_of(*peer.settings.key, dtls::identity_kind_of(peer));
  return state;
}

void DtlsCarrier::send_control(const dtls::Connection& connection, std::string_view text) {
  if (seal(*connection.session, dtls::Record::Type::data, as_octets(text))) {
    send_records(connection.location);
  }
}

void DtlsCarrier::send_probe(PeerState& state, std::string_view text) {
  const dtls::Connection* connection = state.channel.current();
  if (connection == nullptr) return;
  state.schedule.note_sent(now_);
  send_control(*connection, text);
}

void DtlsCarrier::send_close_notify(const PeerState& state) {
  const dtls::Connection* connection = state.channel.current();
  if (connection != nullptr &&
      seal(*connection->session, dtls::Record::Type::alert, dtls::close_notify)) {
    send_records(connection->location);
  }
}

/// For records that carry no packet. If one is lost, a timer sends it again.
void DtlsCarrier::send_records(const Location& to) {
  if (!records_.empty()) below_->send({.location = to}, {records_}, now_);
  records_.clear();
}

Session DtlsCarrier::session_with(PeerId peer) const {
  const auto state = states_.find(peer);
  const bool established = state != states_.end() && state->second.channel.current() != nullptr;
  return established ? Session::established : Session::connecting;
}

}  // namespace bloat::daemon
