// Tunnels on real UDP sockets, in a program that counts its allocations.
#include <gtest/gtest.h>
#include <netinet/in.h>
#include <openssl/crypto.h>
#include <poll.h>

#include <atomic>
#include <cstdlib>

#include "daemon/carrier/dtls/dtls_carrier.hpp"
#include "daemon/carrier/gateway/gateway_carrier.hpp"
#include "daemon/carrier/sockets.hpp"
#include "daemon/service/log.hpp"
#include "network.hpp"
#include "support/packets.hpp"

namespace {

// Of C++ and of OpenSSL, which takes its allocator only before its first allocation.
std::atomic<std::size_t> allocations;
const bool counts_openssl =
    CRYPTO_set_mem_functions(
        [](std::size_t size, const char*, int) { return ++allocations, std::malloc(size); },
        [](void* old, std::size_t size, const char*, int) {
          return ++allocations, std::realloc(old, size);
        },
        [](void* memory, const char*, int) { std::free(memory); }) == 1;

}  // namespace

// Not inlined, so that the compiler does not pair a `new` in one place with this free().
[[gnu::noinline]] void* operator new(std::size_t size) { return ++allocations, std::malloc(size); }
[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t&) noexcept {
  return operator new(size);
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t) noexcept { std::free(memory); }

namespace bloat::daemon::test {
namespace {

/// Gives one large TCP packet to be split at each read, and counts what it is given.
struct BulkDevice final : Device {
  void read(PacketSink& sink) override {
    scratch = packet;
    sink.take(scratch, {Offload::Segmentation::tcp4, 1448});
  }
  bool write(Bytes, const Offload&) override { return ++writes > 0; }
  [[nodiscard]] bool offloads() const override { return true; }

  static constexpr std::size_t segments = 10;
  const Buffer packet = bloat::test::tcp_packet({.payload = Buffer(segments * 1448, 'x')});
  Buffer scratch;
  std::size_t writes = 0;
};

/// A daemon with a real UDP socket on the loopback interface.
struct LoopbackNode {
  explicit LoopbackNode(bool keyed)
      : settings{.listen = SocketAddress{ip("127.0.0.1")}, .link_mtu = 1500, .keyed = keyed} {
    log::set_level(LogLevel::error);
    GatewaySocket opened = *open_gateway_socket(settings, Protocol::udp, SocketMark::none);
    socket = opened.descriptor.get();
    carrier = std::make_unique<GatewayCarrier>(loop, std::move(opened), settings, [] {});
    if (keyed) {
      carrier = std::make_unique<DtlsCarrier>(*dtls::Context::create(), std::move(carrier), peers);
    }
    tunnel = std::make_unique<Tunnel>(settings, device, *carrier, peers, HostQueries());
  }

  void connect(const LoopbackNode& other, Framing framing) {
    sockaddr address{};
    socklen_t size = sizeof address;
    getsockname(other.socket, &address, &size);
    PeerSettings peer{"default", SocketAddress::from_native(address), true};
    peer.framing = framing;
    if (settings.keyed) peer.key = Key(std::array<std::uint8_t, Key::size>{1});
    peers.configure({{peer}});
    tunnel->tick({});
  }

  /// Reads until `done`, or until nothing has come for a second.
  template <class Done>
  bool read_until(LoopbackNode& other, Done done) {
    std::array<pollfd, 2> sockets{{{socket, POLLIN}, {other.socket, POLLIN}}};
    while (!done() && poll(sockets.data(), sockets.size(), 1000) > 0) {
      tunnel->read_carrier({});
      other.tunnel->read_carrier({});
    }
    return done();
  }

  bool send_to(LoopbackNode& other) {
    const std::uint64_t& received = other.tunnel->ledger().received.packets;
    const std::uint64_t expected = received + BulkDevice::segments;
    tunnel->read_device({});
    return read_until(other, [&] { return received == expected; });
  }

  FixedSettings settings;
  EventLoop loop;
  int socket = -1;
  Peers peers;
  BulkDevice device;
  std::unique_ptr<Carrier> carrier;
  std::unique_ptr<Tunnel> tunnel;
};

bool join(LoopbackNode& a, LoopbackNode& b, Framing framing = Framing::xml) {
  a.connect(b, framing);
  b.connect(a, framing);
  const auto ready = [](const LoopbackNode& node) {
    return node.carrier->session_with(node.peers.all()[0]->id) != Session::connecting;
  };
  return a.read_until(b, [&] { return ready(a) && ready(b); });
}

TEST(Loopback, NoPacketCostsAnAllocation) {
  ASSERT_TRUE(counts_openssl);
  for (const auto& [keyed, framing] : {std::pair{false, Framing::xml},
                                       {true, Framing::xml},
                                       {false, Framing::hessian},
                                       {false, Framing::json_b},
                                       {false, Framing::json_c}}) {
    const std::size_t at_start = allocations;
    LoopbackNode a(keyed);
    LoopbackNode b(keyed);
    ASSERT_TRUE(join(a, b, framing));
    for (int i = 0; i < 20; ++i) ASSERT_TRUE(a.send_to(b));

    const std::size_t when_warm = allocations;
    EXPECT_GT(when_warm, at_start);
    for (int i = 0; i < 200; ++i) ASSERT_TRUE(a.send_to(b));
    EXPECT_EQ(allocations - when_warm, 0) << to_string(framing) << (keyed ? " with DTLS" : "");
    EXPECT_LT(b.device.writes, 220 * BulkDevice::segments / 2) << "segments were not merged";
  }
}

TEST(Loopback, ARefusedRunIsSentAsSingleDatagrams) {
  LoopbackNode a(false);
  LoopbackNode b(false);
  ASSERT_TRUE(join(a, b));
  EXPECT_TRUE(a.send_to(b));
  EXPECT_EQ(a.carrier->offloads(), (std::vector<std::string>{"udp-gso", "udp-gro"}));
  // The kernel segments only what it may put a checksum on.
  ASSERT_TRUE(set_option(a.socket, SOL_SOCKET, SO_NO_CHECK, 1));
  EXPECT_TRUE(a.send_to(b));
  EXPECT_EQ(a.carrier->offloads(), std::vector<std::string>{"udp-gro"});
}

TEST(Loopback, WhatOverflowsTheSocketIsCounted) {
  LoopbackNode a(false);
  LoopbackNode b(false);
  ASSERT_TRUE(join(a, b));
  ASSERT_TRUE(set_option(b.socket, SOL_SOCKET, SO_RCVBUF, 1));
  for (int i = 0; i < 5; ++i) a.tunnel->read_device({});
  DropCounters drops;
  b.carrier->count_kernel_drops(drops);
  EXPECT_GE(drops[Drop::receive_overflow], 4);
}

}  // namespace
}  // namespace bloat::daemon::test
