#include "network.hpp"

#include <utility>

#include "daemon/carrier/dtls/dtls_carrier.hpp"
#include "daemon/carrier/ethernet/driver.hpp"
#include "daemon/service/log.hpp"
#include "support/packets.hpp"

namespace bloat::daemon::test {
namespace {

std::unique_ptr<Carrier> with_keys(MemoryCarrier* link, bool keyed, Peers& peers) {
  std::unique_ptr<Carrier> carrier(link);
  if (!keyed) return carrier;
  // Every OpenSSL has this suite, so the tests take the same course on all machines.
  auto context = dtls::Context::create("ECDHE-PSK-CHACHA20-POLY1305", dtls::fastest_aeads(),
                                       link->network.new_nodes_upgrade);
  return std::make_unique<DtlsCarrier>(*std::move(context), std::move(carrier), peers);
}

const Location everywhere = MacAddress::broadcast();

}  // namespace

// NOLINTBEGIN(bugprone-unchecked-optional-access): a mistyped address fails the test by throwing.
IpAddress ip(std::string_view text) { return IpAddress::parse(text).value(); }
Prefix prefix(std::string_view text) { return Prefix::parse(text).value(); }
// NOLINTEND(bugprone-unchecked-optional-access)

MacAddress mac_of(int number) {
  return {{2, 0, 0, 0, static_cast<std::uint8_t>(number >> 8), static_cast<std::uint8_t>(number)}};
}

SocketAddress socket_of(int number) {
  return {Ipv4Address{{192, 0, 2, static_cast<std::uint8_t>(number)}}, default_udp_port};
}

Buffer packet_between(std::string_view source, std::string_view destination,
                      std::size_t payload_size) {
  Buffer packet = bloat::test::udp_packet(Buffer(payload_size, 'x'));
  const IpAddress from = ip(source);
  const IpAddress to = ip(destination);
  std::ranges::copy(from.octets(), packet.begin() + 12);
  std::ranges::copy(to.octets(), packet.begin() + 16);
  bloat::test::fix_checksums(packet);
  return packet;
}

Buffer frame_between(int source, const MacAddress& destination, Bytes packet) {
  Buffer frame = bloat::test::ethernet_frame(packet);
  std::ranges::copy(destination.octets, frame.begin());
  std::ranges::copy(mac_of(source).octets, frame.begin() + 6);
  return frame;
}

void MemoryDevice::read(PacketSink& sink) {
  for (; !waiting.empty(); waiting.pop_front()) {
    sink.take(waiting.front().first, waiting.front().second);
  }
}

bool MemoryDevice::write(Bytes packet, const Offload& offload) {
  if (refuses_merged && offload.segmentation != Offload::Segmentation::none) return false;
  written.emplace_back(packet.begin(), packet.end());
  return true;
}

void MemoryCarrier::receive(DatagramSink& sink, Time /*now*/) {
  for (const Transit& transit : std::exchange(arrived, {})) {
    sink.take(transit.datagram, {transit.from, transit.to == everywhere});
  }
}

Capabilities MemoryCarrier::capabilities() const {
  return {.broadcast = location.is<MacAddress>() ? std::optional(everywhere) : std::nullopt};
}

Sent MemoryCarrier::send(const Destination& to, const Datagrams& datagrams, Time /*now*/) {
  for (std::size_t i = datagrams.first; i < datagrams.end; ++i, --room) {
    const Bytes datagram = datagrams.batch[i];
    if (room == 0) return {i, Drop::link_busy};
    if (datagram.size() > mtu) return {i, Drop::mtu_shrank};
    network.traffic.push_back({location, to.location, Buffer(datagram.begin(), datagram.end())});
    if (!network.loses(network.traffic.back())) network.inject(network.traffic.back());
  }
  return {datagrams.end};
}

Node::Node(Network& network, int number, const Settings& initial)
    : settings(initial),
      link(new MemoryCarrier(
          network, !initial.fixed.carrier->on_link ? Location(socket_of(number)) : mac_of(number))),
      carrier(with_keys(link, initial.fixed.keyed, peers)),
      tunnel(settings.fixed, device, *carrier, peers,
             {[this](const IpAddress&, const IpAddress& to) { return reach(to); }}) {}

void Node::reload(const ReloadableSettings& reloadable) {
  peers.configure(reloadable);
  tunnel.tick(link->network.now);
}

Status Node::status() {
  Status status;
  tunnel.report(status, link->network.now);
  return status;
}

std::uint64_t Node::accounted_for() {
  const Ledger& ledger = tunnel.ledger();
  std::uint64_t total = ledger.sent.packets;
  ledger.drops.for_each([&total](Drop, std::uint64_t count) { total += count; });
  return total;
}

Network::~Network() {
  while (!nodes_.empty()) crash(nodes_.front());
}

Node& Network::start(int number, const Settings& settings) {
  log::set_level(LogLevel::error);
  Node& node = nodes_.emplace_back(*this, number, settings);
  node.reload(settings.reloadable);
  return node;
}

void Network::stop(Node& node) {
  nodes_.remove_if([&node](const Node& other) { return &other == &node; });
}

void Network::crash(Node& node) {
  node.link->room = 0;
  stop(node);
}

void Network::send(Node& from, Buffer packet, const Offload& offload) {
  from.device.waiting.emplace_back(std::move(packet), offload);
  from.tunnel.read_device(now);
  settle();
}

bool Network::crosses(Node& from, Node& to, const Buffer& packet) {
  to.device.written.clear();
  send(from, packet);
  return to.device.written == std::vector(1, packet);
}

void Network::inject(const Transit& transit) {
  for (Node& node : nodes_) {
    const Location& at = node.link->location;
    const bool is_neighbour = at.is<MacAddress>() && at != transit.from;
    if (at == transit.to || (transit.to == everywhere && is_neighbour)) {
      node.link->arrived.push_back(transit);
    }
  }
}

void Network::settle() {
  const auto has_work = [](const Node& node) { return !node.link->arrived.empty(); };
  while (std::ranges::any_of(nodes_, has_work)) {
    for (Node& node : nodes_) node.tunnel.read_carrier(now);
  }
}

void Network::wait(Duration duration) {
  settle();
  for (const Time end = now + duration; now < end; settle()) {
    now = std::min(end, now + std::chrono::milliseconds(250));
    for (Node& node : nodes_) node.tunnel.tick(now);
  }
}

void Network::forget() {
  traffic.clear();
  for (Node& node : nodes_) node.device.written.clear();
}

Settings on_link() { return {{.carrier = &ethernet_driver}}; }

Settings gateway(std::vector<PeerSettings> peers) {
  const bool keyed = peers.front().key.has_value();
  return {{.keyed = keyed}, {.peers = std::move(peers)}};
}

Settings in_tap_mode(Settings settings) {
  settings.fixed.mode = Mode::tap;
  return settings;
}

PeerSettings peer_at(int number, std::string_view allowed_ips) {
  return {.name = std::to_string(number),
          .endpoint = socket_of(number),
          .allowed_ips = {prefix(allowed_ips)}};
}

}  // namespace bloat::daemon::test
