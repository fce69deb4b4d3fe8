#pragma once

#include "daemon/carrier/driver.hpp"
#include "daemon/carrier/gateway/gateway_socket.hpp"
#include "daemon/carrier/gateway/message_batch.hpp"
#include "daemon/carrier/gateway/send_lanes.hpp"
#include "daemon/carrier/gateway/socket_drops.hpp"
#include "daemon/system/aging_table.hpp"
#include "daemon/system/moderated_watch.hpp"

namespace bloat::daemon {

/// The udp and ipip carriers; the latter is RFC 3252, section 6. Datagrams are sized to each path,
/// and the kernel is never allowed to fragment one.
class GatewayCarrier final : public Carrier {
 public:
  static Result<std::unique_ptr<Carrier>> open(const CarrierContext& context, Protocol protocol);
  /// `on_readable` should call receive().
  GatewayCarrier(EventLoop& loop, GatewaySocket socket, const FixedSettings& settings,
                 EventLoop::Handler on_readable);

  void receive(DatagramSink& sink, Time now) override;
  Sent send(const Destination& to, const Datagrams& datagrams, Time now) override;
  std::size_t max_datagram(const Location& to, Time now) override;
  [[nodiscard]] Capabilities capabilities() const override {
    return {
        .wants_equal_sizes = segment_, .copies_traffic_class = raw_, .listening = socket_.local};
  }
  [[nodiscard]] std::optional<Location> own_packet(const Layers& packet) const override;
  void open_nat(const Location& place, Time now) override;
  void tick(Time now) override;
  void network_changed() override { path_mtus_.clear(); }
  void count_kernel_drops(DropCounters& drops) override;
  [[nodiscard]] std::vector<std::string> offloads() const override;

 private:
  void hand_over(const MessageReceiver::Message& message, DatagramSink& sink) const;
  MessageSender::Progress send_past_old_errors(int socket, const Destination& to,
                                               Datagrams datagrams);
  std::optional<std::size_t> find_path_mtu(const Location& to, Time now);
  SocketErrors take_errors(int socket);
  void complain(const IpAddress& address, int error, Time now);

  GatewaySocket socket_;
  const bool raw_;
  const std::optional<unsigned> link_mtu_;
  bool segment_;
  Time segment_again_ = long_ago;
  SendLanes lanes_;
  MessageSender sender_;
  MessageReceiver receiver_;
  AgingTable<SocketAddress, std::size_t> path_mtus_;
  AgingTable<IpAddress, bool> complaints_;
  SocketDrops drops_;
  ModeratedWatch watch_;
};

}  // namespace bloat::daemon
