#include "daemon/carrier/dtls/dtls_carrier.hpp"

#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

using Verdict = dtls::Session::Verdict;

// Signs of life are whitespace, which any other reader of the stream can ignore.
constexpr std::string_view probe_word = "\n";
constexpr std::string_view answer_word = " ";

/// About one UDP_SEGMENT send. A busy link wastes no more encryption than this.
constexpr std::size_t sealed_batch_octets = 64'000;

bool has_ip_address_of(const Peer& peer, const Location& location) {
  return std::ranges::any_of(peer.addresses, [&](const Location& address) {
    return address.as<SocketAddress>().address == location.as<SocketAddress>().address;
  });
}

}  // namespace

DtlsCarrier::DtlsCarrier(dtls::Context context, std::unique_ptr<Carrier> below, Peers& peers)
    : below_(std::move(below)),
      peers_(peers),
      handshakes_(std::move(context), std::bind_front(&DtlsCarrier::identify, this), records_) {}

DtlsCarrier::~DtlsCarrier() {
  for (auto& [id, channel] : channels_) close(channel);
}

Sent DtlsCarrier::send(const Destination& to, const Datagrams& datagrams, Time now) {
  const auto channel = channels_.find(to.peer);
  dtls::Session* session = channel != channels_.end() ? channel->second.session() : nullptr;
  if (session == nullptr) return {datagrams.first, Drop::peer_not_ready};

  Sent progress{datagrams.first};
  for (bool blocked = false; progress.end < datagrams.end && !blocked; records_.clear()) {
    std::size_t next = progress.end;
    do {
      if (!session->seal(datagrams.batch[next++])) {
        records_.clear();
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
      if (peers_.at(from) != nullptr) log::warning("{} sends without a key; it needs one", from);
      return refuse(datagram, Drop::unauthenticated);
    }
    const bool negotiating = !record->encrypted || (record->type == dtls::Record::Type::handshake &&
                                                    handshakes_.under_way(from));
    const auto refusal =
        negotiating ? take_handshake(*record, from) : take_protected(*record, from);
    send_records(from);
    if (refusal) refuse(record->whole, *refusal);
    datagram = datagram.subspan(record->whole.size());
  } while (!datagram.empty());
}

std::optional<Drop> DtlsCarrier::take_handshake(const dtls::Record& record, const Location& from) {
  dtls::Handshakes::Step step = handshakes_.take(record, from, peers_.at(from) != nullptr, now_);
  if (step.refusal == Drop::handshake_failed) {
    log::warning("the handshake with {} failed; do both ends have the same key?", from);
  }
  if (Peer* peer = peers_.find(step.peer)) {
    log::info("peer {}: new session with {}", peer->settings.name, from);
    dtls::Channel& channel = channel_of(*peer);
    channel.adopt(std::move(step.session), now_);
    channel.location = from;
    peers_.move(*peer, from);
    peer->liveness.note_heard(now_);
    peer->liveness.session_began = now_;
  }
  return step.refusal;
}

std::optional<Drop> DtlsCarrier::take_protected(const dtls::Record& record, const Location& from) {
  Peer* resident = peers_.at(from);
  const Verdict verdict = resident != nullptr ? open_for(*resident, record, from) : Verdict::forged;
  if (verdict == Verdict::data || verdict == Verdict::closed) return std::nullopt;
  if (open_for_moved_peer(record, from)) return std::nullopt;
  return verdict == Verdict::replayed ? Drop::replayed : Drop::unauthenticated;
}

/// A record does not name its session, so a peer that has moved is found by trying the keys. Both
/// the search and each trial are rationed, since anybody can cause them.
bool DtlsCarrier::open_for_moved_peer(const dtls::Record& record, const Location& from) {
  if (!roaming_trials_.take(now_)) return false;
  const Peer* resident = peers_.at(from);
  for (Peer* peer : peers_.all()) {
    if (peer == resident || !channel_of(*peer).might_continue_with(record)) continue;
    if (!roaming_trials_.take(now_)) break;
    if (open_for(*peer, record, from) == Verdict::data) return true;
  }
  return false;
}

Verdict DtlsCarrier::open_for(Peer& peer, const dtls::Record& record, const Location& from) {
  dtls::Channel& channel = channel_of(peer);
  const dtls::Session::Opened opened = channel.open(record, plaintext_, now_);
  if (opened.verdict != Verdict::data) return opened.verdict;

  // Only the newest record moves a peer: an older one may have been held back and sent from afar.
  if (opened.newest && channel.location != from) {
    log::info("peer {} has moved to {}", peer.settings.name, from);
    peers_.move(peer, channel.location = from);
  }
  peer.liveness.note_heard(now_);
  if (as_text(opened.data) == probe_word) {
    say(channel, answer_word);
  } else if (as_text(opened.data) != answer_word) {
    sink_->take(opened.data, {.location = from, .proven = peer.id});
  }
  return Verdict::data;
}

/// Our own kind name their key. Among peers that share it, and for other programs, the address
/// decides. This only picks the key to try: the handshake proves it.
const Peer* DtlsCarrier::identify(std::string_view identity, const Location& from) {
  const auto likelihood = [&](const Peer* peer) {
    if (dtls::is_derived_identity(identity) && channel_of(*peer).identity() != identity) return 0;
    if (peers_.at(from) == peer) return 4;
    if (has_ip_address_of(*peer, from)) return 3;
    return peer->settings.endpoint ? 1 : 2;
  };
  const auto best = std::ranges::max_element(peers_.all(), {}, likelihood);
  return best != peers_.all().end() && likelihood(*best) > 0 ? *best : nullptr;
}

dtls::Channel& DtlsCarrier::channel_of(const Peer& peer) {
  // NOLINTNEXTLINE(bugprone-unchecked-optional-access): with keys, every peer has one.
  return channels_.try_emplace(peer.id, *peer.settings.key).first->second;
}

void DtlsCarrier::tick(Time now) {
  now_ = now;
  below_->tick(now);
  handshakes_.tick(now, [this](const Location& to) { send_records(to); });
  std::erase_if(channels_, [this](const auto& entry) {
    const bool gone = peers_.find(entry.first) == nullptr;
    if (gone) close(entry.second);
    return gone;
  });
  for (Peer* peer : peers_.all()) {
    dtls::Channel& channel = channel_of(*peer);
    channel.forget_old_session(now);
    if (!peer->addresses.empty()) keep_in_touch(*peer, channel);
  }
}

void DtlsCarrier::keep_in_touch(Peer& peer, dtls::Channel& channel) {
  const Duration silence = now_ - peer.liveness.last_heard;
  if (channel.probe_due(silence, now_)) say(channel, probe_word);
  if (silence > std::chrono::seconds(1)) peer.liveness.unanswered_since = peer.liveness.last_heard;

  if (!calls_.has_token(now_)) return;
  const auto attempt = channel.call_due(silence, now_);
  if (!attempt) return;
  const Location& to = peer.addresses[*attempt % peer.addresses.size()];
  if (handshakes_.under_way(to) || !peer.settings.key || !calls_.take(now_)) return;
  handshakes_.call(peer.id, *peer.settings.key, to, now_);
  send_records(to);
}

void DtlsCarrier::say(dtls::Channel& channel, std::string_view word) {
  if (channel.session() != nullptr && channel.session()->seal(as_octets(word))) {
    send_records(channel.location);
  }
}

void DtlsCarrier::close(const dtls::Channel& channel) {
  if (channel.session() == nullptr) return;
  channel.session()->close();
  send_records(channel.location);
}

/// For records that carry no packet. If one is lost, a timer sends it again.
void DtlsCarrier::send_records(const Location& to) {
  if (!records_.empty()) below_->send({.location = to}, {records_}, now_);
  records_.clear();
}

Session DtlsCarrier::session_with(PeerId peer) const {
  const auto channel = channels_.find(peer);
  const bool established = channel != channels_.end() && channel->second.session() != nullptr;
  return established ? Session::established : Session::connecting;
}

}  // namespace bloat::daemon
