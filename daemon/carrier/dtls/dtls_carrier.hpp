#pragma once

#include <unordered_map>

#include "daemon/carrier/carrier.hpp"
#include "daemon/carrier/dtls/channel.hpp"
#include "daemon/carrier/dtls/handshakes.hpp"
#include "daemon/peers/peers.hpp"

namespace bloat::daemon {

/// Puts each datagram into a DTLS record on another carrier. Nothing passes it in clear, in either
/// direction. It keeps each peer's location and the time when it was last heard.
class DtlsCarrier final : public Carrier, private DatagramSink {
 public:
  DtlsCarrier(dtls::Context context, std::unique_ptr<Carrier> below, Peers& peers);
  /// Says goodbye, so that peers need not wait to find out.
  ~DtlsCarrier() override;

  void receive(DatagramSink& sink, Time now) override;
  Sent send(const Destination& to, const Datagrams& datagrams, Time now) override;
  std::size_t max_datagram(const Location& to, Time now) override;
  void tick(Time now) override;
  [[nodiscard]] std::vector<std::string> offloads() const override { return below_->offloads(); }
  [[nodiscard]] Session session_with(PeerId peer) const override;

  [[nodiscard]] Capabilities capabilities() const override { return below_->capabilities(); }
  [[nodiscard]] std::optional<Location> own_packet(const Layers& packet) const override {
    return below_->own_packet(packet);
  }
  void network_changed() override { below_->network_changed(); }
  void count_kernel_drops(DropCounters& drops) override { below_->count_kernel_drops(drops); }

 private:
  void take(Bytes datagram, const Origin& origin) override;
  void refuse(Bytes datagram, Drop reason) override { sink_->refuse(datagram, reason); }
  std::optional<Drop> take_handshake(const dtls::Record& record, const Location& from);
  std::optional<Drop> take_protected(const dtls::Record& record, const Location& from);
  bool open_for_moved_peer(const dtls::Record& record, const Location& from);
  dtls::Session::Verdict open_for(Peer& peer, const dtls::Record& record, const Location& from);

  const Peer* identify(std::string_view identity, const Location& from);
  dtls::Channel& channel_of(const Peer& peer);
  void keep_in_touch(Peer& peer, dtls::Channel& channel);
  void say(dtls::Channel& channel, std::string_view word);
  void close(const dtls::Channel& channel);
  void send_records(const Location& to);

  std::unique_ptr<Carrier> below_;
  Peers& peers_;
  DatagramBatch records_;
  Buffer plaintext_ = Buffer(dtls::max_plaintext);
  dtls::Handshakes handshakes_;
  std::unordered_map<PeerId, dtls::Channel> channels_;
  TokenBucket roaming_trials_{4000, std::chrono::seconds(1), 2000};
  TokenBucket calls_{1000, std::chrono::seconds(1), 250};
  // Those of the call in progress.
  DatagramSink* sink_ = nullptr;
  Time now_;
};

}  // namespace bloat::daemon
