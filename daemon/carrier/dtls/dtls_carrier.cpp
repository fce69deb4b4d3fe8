#include "daemon/carrier/dtls/dtls_carrier.hpp"

#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

/// About one UDP_SEGMENT send. A busy link wastes no more encryption than this.
constexpr std::size_t sealed_batch_octets = 64'000;

}  // namespace

DtlsCarrier::DtlsCarrier(dtls::Context context, std::unique_ptr<Carrier> below, Peers& peers)
    : below_(std::move(below)),
      peers_(peers),
      handshakes_(std::move(context), std::bind_front(&DtlsCarrier::identify, this), records_) {}

DtlsCarrier::~DtlsCarrier() {
  for (const auto& [id, contact] : contacts_) say_goodbye(contact);
}

Sent DtlsCarrier::send(const Destination& to, const Datagrams& datagrams, Time now) {
  const auto contact = contacts_.find(to.peer);
  const dtls::Connection* connection =
      contact != contacts_.end() ? contact->second.channel.current() : nullptr;
  if (connection == nullptr) return {datagrams.first, Drop::peer_not_ready};
  contact->second.schedule.note_sent(now);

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
  Peer* resident = peers_.at(from);
  const auto opened =
      resident != nullptr ? open_for(*resident, record, from) : dtls::Session::Opened();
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
  const PeerId* known = other_places_.find(from, now_);
  Peer* const likely = known != nullptr ? peers_.find(*known) : nullptr;
  if (likely != nullptr && open_for(*likely, record, from).genuine()) return true;

  if (!roaming_trials_.take(now_)) return false;
  const Peer* resident = peers_.at(from);
  for (Peer* peer : peers_.all()) {
    if (peer == resident || !contact_of(*peer).channel.might_continue_with(record)) continue;
    if (!roaming_trials_.take(now_)) break;
    const PeerId id = peer->id;
    if (!open_for(*peer, record, from).genuine()) continue;
    if (peers_.at(from) != peer) other_places_.put(from, id, now_);
    return true;
  }
  return false;
}

dtls::Session::Opened DtlsCarrier::open_for(Peer& peer, const dtls::Record& record,
                                            const Location& from) {
  using Verdict = dtls::Session::Verdict;
  Contact& contact = contact_of(peer);
  const dtls::Channel::Opened opened = contact.channel.open(record, from, plaintext_, now_);
  if (opened.connection == nullptr) return opened;

  dtls::Connection& connection = *opened.connection;
  if (opened.newest) follow(peer, contact, connection);
  if (opened.verdict == Verdict::handshake) {
    // The caller repeats its Finished message, so ours has not reached it.
    connection.last_flight.send(connection.session.get(), records_);
    send_records(connection.location);
  } else if (opened.verdict == Verdict::data) {
    peer.liveness.note_heard(now_);
    if (as_text(opened.text) == probe_word) {
      say(contact, answer_word);
    } else if (as_text(opened.text) != answer_word) {
      sink_->take(opened.text, {.location = from, .proven = peer.id});
    }
  }
  return opened;
}

/// Acts on where the newest record of a session has come from.
void DtlsCarrier::follow(Peer& peer, Contact& contact, const dtls::Connection& heard) {
  const dtls::Connection* current = contact.channel.current();
  const Location& from = heard.location;
  if (&heard != current) {
    if (!peer.introduced && contact.channel.shows_second_site(heard, now_) &&
        contact.second_site.is_new(now_)) {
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

DtlsCarrier::Contact& DtlsCarrier::contact_of(const Peer& peer) {
  if (const auto known = contacts_.find(peer.id); known != contacts_.end()) return known->second;
  Contact& contact = contacts_[peer.id];
  // NOLINTNEXTLINE(bugprone-unchecked-optional-access): with keys, every peer has one.
  contact.identity = dtls::identity_of(*peer.settings.key, dtls::identity_kind_of(peer));
  return contact;
}

void DtlsCarrier::say(Contact& contact, std::string_view word) {
  const dtls::Connection* connection = contact.channel.current();
  if (connection == nullptr) return;
  contact.schedule.note_sent(now_);
  if (seal(*connection->session, dtls::Record::Type::data, as_octets(word))) {
    send_records(connection->location);
  }
}

void DtlsCarrier::say_goodbye(const Contact& contact) {
  const dtls::Connection* connection = contact.channel.current();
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
  const auto contact = contacts_.find(peer);
  const bool established =
      contact != contacts_.end() && contact->second.channel.current() != nullptr;
  return established ? Session::established : Session::connecting;
}

}  // namespace bloat::daemon
