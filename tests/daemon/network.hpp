// Whole daemons that talk through memory, by a clock that the test turns.
#pragma once

#include <deque>
#include <functional>
#include <list>

#include "daemon/tunnel/tunnel.hpp"

namespace bloat::daemon::test {

IpAddress ip(std::string_view text);
Prefix prefix(std::string_view text);
/// The MAC, or the address on udp, of node `number`.
MacAddress mac_of(int number);
SocketAddress socket_of(int number);

/// An IPv4 packet with UDP, between two addresses.
Buffer packet_between(std::string_view source, std::string_view destination,
                      std::size_t payload_size = 100);

/// An Ethernet frame from the MAC of node `source`.
Buffer frame_between(int source, const MacAddress& destination, Bytes packet);

// Hosts behind the nodes.
inline constexpr std::string_view host_a = "198.51.100.1";
inline constexpr std::string_view host_b = "198.51.100.130";
inline constexpr std::string_view host_c = "203.0.113.3";

/// For a node on the ethernet carrier, which learns its peers.
Settings on_link();

struct MemoryDevice final : Device {
  void read(PacketSink& sink) override;
  bool write(Bytes packet, const Offload& offload) override;
  [[nodiscard]] bool offloads() const override { return true; }

  std::deque<std::pair<Buffer, Offload>> waiting;
  std::vector<Buffer> written;
  bool refuses_merged = false;
};

struct Transit {
  Location from;
  Location to;
  Buffer datagram;
};

class Network;

struct MemoryCarrier final : Carrier {
  MemoryCarrier(Network& attached_to, const Location& at) : network(attached_to), location(at) {}

  void receive(DatagramSink& sink, Time now) override;
  Sent send(const Destination& to, const Datagrams& datagrams, Time now) override;
  std::size_t max_datagram(const Location&, Time) override { return mtu; }
  [[nodiscard]] std::optional<Location> own_packet(const Layers&) const override { return {}; }
  [[nodiscard]] Capabilities capabilities() const override;

  Network& network;
  Location location;
  std::size_t mtu = 1500;
  /// How many more datagrams the link takes before it is busy.
  std::size_t room = SIZE_MAX;
  std::deque<Transit> arrived;
};

struct Node {
  Node(Network& network, int number, const Settings& initial);

  void reload(const ReloadableSettings& reloadable);
  Status status();
  std::uint64_t drops(Drop reason) { return status().drops[reason]; }
  /// Packets that were sent or dropped.
  std::uint64_t accounted_for();

  Settings settings;
  /// Stands for the kernel's routes.
  std::function<Reach(const IpAddress&)> reach = [](const IpAddress&) { return Reach::certain; };
  MemoryDevice device;
  MemoryCarrier* link;
  Peers peers;
  std::unique_ptr<Carrier> carrier;
  Tunnel tunnel;
};

class Network {
 public:
  ~Network();

  Node& start(int number, const Settings& settings = on_link());
  void stop(Node& node);
  /// Without a word to anybody.
  void crash(Node& node);

  /// Gives `packet` to the node's device, and lets all that follows from it happen.
  void send(Node& from, Buffer packet, const Offload& offload = {});
  /// Whether it comes out of the other's device, once and unchanged.
  bool crosses(Node& from, Node& to, const Buffer& packet);
  void inject(const Transit& transit);
  void settle();
  void wait(Duration duration);
  /// Clears `traffic`, and what the devices were given.
  void forget();

  Time now;
  /// Whether nodes that start from now on move their sessions to AES-GCM.
  bool new_nodes_upgrade = true;
  /// All that has been sent.
  std::vector<Transit> traffic;
  std::function<bool(const Transit&)> loses = [](const Transit&) { return false; };

 private:
  std::list<Node> nodes_;
};

/// For a gateway on udp.
Settings gateway(std::vector<PeerSettings> peers);
Settings in_tap_mode(Settings settings = on_link());
PeerSettings peer_at(int number, std::string_view allowed_ips);

}  // namespace bloat::daemon::test
