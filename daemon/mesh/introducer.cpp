#include "daemon/mesh/introducer.hpp"

#include <unistd.h>

#include "daemon/mesh/roster.hpp"
#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

using namespace std::chrono_literals;

/// Requests within this time belong to one meeting, and get the same key.
constexpr auto meeting_lifetime = 4s;
constexpr std::size_t max_meetings = 4096;
constexpr auto first_piece_timeout = 250ms;
constexpr auto longest_piece_timeout = 25s;

bool trusts_us(const Peer& peer) { return peer.abilities.has(Ability::introductions); }

std::optional<Key> fresh_key() {
  std::array<std::uint8_t, Key::size> octets{};
  if (::getentropy(octets.data(), octets.size()) != 0) return std::nullopt;
  return Key(octets);
}

std::optional<SocketAddress> outside_address_of(const Peer& peer) {
  const auto address = peer.location ? socket_address_of(*peer.location) : std::nullopt;
  // A zone means nothing on another host.
  return address && address->zone == 0 ? address : std::nullopt;
}

}  // namespace

void Introducer::update_roster() {
  if (std::exchange(known_networks_, peers_.networks_revision()) == peers_.networks_revision()) {
    return;
  }
  deliveries_.forget_gone(peers_);
  roster_ = write_roster(peers_.configured());
  if (roster_.size() > max_roster_size || peers_.configured().size() > max_roster_sites) {
    log::warning("there are too many peers or allowed-ips to list for the sites; no direct paths");
    roster_.clear();
  }
  if (std::exchange(version_, digest_of(roster_)) == version_) return;
  std::uint32_t place = 0;
  for (const Peer* site : peers_.configured()) deliveries_[*site] = {.place = place++};
}

void Introducer::tick(Time now) {
  update_roster();
  std::erase_if(meetings_,
                [now](const auto& entry) { return now - entry.second.began > meeting_lifetime; });
  std::uint32_t place = 0;
  for (Peer* site : peers_.configured()) {
    Delivery& delivery = deliveries_[*site];
    // A site in a new session may have been restarted.
    if (delivery.session != site->liveness.session_began) {
      delivery = {.session = site->liveness.session_began};
    }
    delivery.place = place++;
    if (trusts_us(*site) && delivery.held != roster_.size() && now >= delivery.next_try) {
      send_piece(*site, delivery, now);
    }
  }
}

void Introducer::send_piece(Peer& site, Delivery& delivery, Time now) {
  const std::uint32_t offset = delivery.held.value_or(0);
  const Bytes rest = Bytes(roster_).subspan(offset);
  const RosterPiece piece{version_, static_cast<std::uint32_t>(roster_.size()), delivery.place,
                          offset, rest.first(std::min(rest.size(), RosterPiece::max_size))};
  signalling_.send(site, {.options = piece.write().octets()}, now);
  const Duration timeout = first_piece_timeout * (1 << std::min(delivery.tries++ / 4, 8));
  delivery.next_try = now + std::min<Duration>(timeout, longest_piece_timeout) +
                      site.liveness.round_trip.value_or(0s);
}

void Introducer::take(Peer& peer, const Notice& notice, Time now) {
  if (!trusts_us(peer) || peer.introduced) return;
  Delivery& delivery = deliveries_[peer];
  if (const auto receipt = RosterReceipt::read(notice);
      receipt && receipt->version == version_ && receipt->held <= roster_.size()) {
    const bool advances = receipt->held > delivery.held;
    delivery.held = receipt->held;
    delivery.tries = 0;
    if (advances && receipt->held < roster_.size()) send_piece(peer, delivery, now);
  }
  if (auto request = PathRequest::read(notice); request && delivery.requests.take(now)) {
    take_request(peer, std::move(*request), now);
  }
}

void Introducer::take_request(Peer& from, PathRequest request, Time now) {
  const std::span<Peer* const> sites = peers_.configured();
  const auto found = std::ranges::find(
      sites, request.site, [](const Peer* peer) -> auto& { return peer->settings.name; });
  if (found == sites.end() || *found == &from || !trusts_us(**found)) return;
  Peer& other = **found;

  const std::pair<PeerId, PeerId> pair = std::minmax(from.id, other.id);
  if (meetings_.size() >= max_meetings && !meetings_.contains(pair)) return;
  Meeting& meeting = meetings_.try_emplace(pair, Meeting{now}).first->second;
  meeting.local_addresses[from.id] = std::move(request.local);
  if (!meeting.local_addresses.contains(other.id)) {
    return signalling_.send(other, {.options = Introduction{from.settings.name}.write().octets()},
                            now);
  }
  // A repeated request means that only its sender's introduction was lost.
  if (!meeting.key) {
    meeting.key = fresh_key();
    introduce(other, from, meeting, now);
  }
  introduce(from, other, meeting, now);
}

void Introducer::introduce(Peer& to, const Peer& other, const Meeting& meeting, Time now) {
  const std::optional<SocketAddress> own = outside_address_of(to);
  const std::optional<SocketAddress> outside = outside_address_of(other);
  const Introduction introduction{other.settings.name, meeting.key,
                                  meeting.local_addresses.at(other.id), outside,
                                  own && outside && own->address == outside->address};
  signalling_.send(to, {.options = introduction.write().octets()}, now);
}

void Introducer::note_switched(Peer& from, const Peer& to, const Station& destination, Time now) {
  if (!trusts_us(from) || !trusts_us(to)) return;
  const std::size_t key = hash_octets(destination) + static_cast<std::size_t>(from.id);
  if (recent_hints_.find(key, now) != nullptr) return;
  recent_hints_.put(key, true, now);
  const StationHint hint{to.settings.name, destination};
  signalling_.reply(from, {.options = hint.write().octets()}, now);
}

}  // namespace bloat::daemon
