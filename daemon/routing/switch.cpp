#include "daemon/routing/switch.hpp"

#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

constexpr std::size_t learned_stations = 16384;
constexpr std::chrono::seconds station_lifetime{300};  // As in IEEE 802.1D.

bool carries(const Peer& peer, std::uint16_t vlan) {
  return !peer.settings.vlans || peer.settings.vlans->test(vlan);
}

/// 01:80:c2:00:00:00 to 0f, which IEEE 802.1 keeps for the protocols of bridges.
bool is_bridge_group(MacAddress mac) {
  mac.octets.back() &= 0xf0;
  return mac == MacAddress{{0x01, 0x80, 0xc2}};
}

}  // namespace

Switch::Switch(const FixedSettings& settings, Peers& peers)
    : settings_(settings), peers_(peers), stations_(learned_stations, station_lifetime) {}

Forwarder::Pick Switch::pick(const Packet& packet, Time now) {
  picked_.assign(1, &peers_.everybody());
  const auto& frame = packet.layers.ethernet;
  if (!frame) return {peers_.learns() ? picked_ : peers_.configured()};

  const Station destination = Station::destination_of(*frame);
  if (Peer* peer = peer_behind(destination, now)) {
    picked_.front() = peer;
  } else if (!peers_.learns()) {
    if (const auto refusal = flood(nullptr, packet, *frame, now)) return {.refusal = *refusal};
  }
  if (settings_.relay) learn(*frame, PeerId::none, now);
  return {picked_, peers_.configured().empty() ? Drop::no_peer : Drop::vlan_not_allowed};
}

Peer* Switch::peer_behind(const Station& station, Time now) const {
  const PeerId* port = stations_.find(station, now);
  Peer* peer = port != nullptr ? peers_.find_answering(*port, now) : nullptr;
  return peer != nullptr && carries(*peer, station.vlan) ? peer : nullptr;
}

Forwarder::Admission Switch::admit(const Peer& peer, const Packet& packet, bool flooded, Time now) {
  if (const auto refusal = check_source(peer, packet.layers)) return {refusal};
  const auto& frame = packet.layers.ethernet;
  if (!frame) return {};
  if (settings_.relay && !peers_.learns()) return relay(peer, packet, *frame, now);

  const bool to_group = frame->header.destination.is_group();
  // Two relays that serve the same sites never meet, so only those sites can name that loop.
  if (to_group && peers_.configured().size() > 1)
    std::ignore = is_looped(&peer, packet, *frame, now);
  learn(*frame, peer.id, now);
  return flooded && !to_group ? Admission{.reply = Notice{}} : Admission{};
}

std::optional<Drop> Switch::check_source(const Peer& peer, const Layers& frame) const {
  if (peers_.learns() || peer.settings.lone) return std::nullopt;
  if (!carries(peer, frame.ethernet ? Station::source_of(*frame.ethernet).vlan : 0)) {
    return Drop::vlan_not_allowed;
  }
  const auto owns = [&](const IpAddress& address) {
    const Peer* owner = peers_.owner_of(address);
    return owner != nullptr ? std::optional(owner == &peer) : std::nullopt;
  };
  if (may_use_source(frame, !peer.settings.allowed_ips.empty(), owns)) return std::nullopt;
  return Drop::source_not_allowed;
}

Forwarder::Admission Switch::relay(const Peer& from, const Packet& packet,
                                   const EthernetFrame& frame, Time now) {
  const Station destination = Station::destination_of(frame);
  const PeerId* port = stations_.find(destination, now);
  Admission admission;
  if (Peer* peer = peer_behind(destination, now); peer == &from) {
    admission.refusal = Drop::not_for_us;
  } else if (peer != nullptr) {
    picked_.assign(1, peer);
    admission = {.for_device = false, .relay_to = picked_};
  } else if (port == nullptr || *port != PeerId::none) {
    if (const auto refusal = flood(&from, packet, frame, now)) return {refusal};
    admission.relay_to = picked_;
  }
  learn(frame, from.id, now);
  return admission;
}

/// Picks every peer of the frame's VLAN but its sender, or refuses the frame.
std::optional<Drop> Switch::flood(const Peer* from, const Packet& packet,
                                  const EthernetFrame& frame, Time now) {
  const std::uint16_t vlan = Station::source_of(frame).vlan;
  picked_.clear();
  for (Peer* peer : peers_.configured()) {
    if (peer != from && carries(*peer, vlan)) picked_.push_back(peer);
  }
  if (!settings_.relay) return std::nullopt;
  if (is_looped(from, packet, frame, now)) return Drop::looped;

  if (std::exchange(budgets_revision_, peers_.networks_revision()) != budgets_revision_) {
    budgets_.forget_gone(peers_);
  }
  FloodBudget& budget = from != nullptr ? budgets_[*from] : device_budget_;
  const bool paid = is_bridge_group(frame.header.destination)
                        ? budget.control_frames.take(now)
                        : budget.copies.take(now, std::max<std::size_t>(picked_.size(), 1));
  return paid ? std::nullopt : std::optional(Drop::flood_limit);
}

bool Switch::is_looped(const Peer* from, const Packet& packet, const EthernetFrame& frame,
                       Time now) {
  const PeerId port = from != nullptr ? from->id : PeerId::none;
  const auto looped = loops_.check(packet.octets, port, now);
  if (!looped) return false;
  // Copies that passed before the loop was certain have moved the station to the wrong port.
  learn(frame, looped->first_port, now);
  if (looped->other_end && looping_.is_new(now)) {
    const auto name = [this](const Peer* peer) {
      return peer != nullptr ? "peer " + peer->settings.name : settings_.interface;
    };
    log::warning(
        "a loop between {} and {}: the same frames come from both; cut one path between them, or "
        "turn on STP",
        name(peers_.find(*looped->other_end)), name(from));
  }
  return true;
}

void Switch::learn(const EthernetFrame& frame, PeerId port, Time now) {
  if (!frame.header.source.is_group()) stations_.put(Station::source_of(frame), port, now);
}

}  // namespace bloat::daemon
