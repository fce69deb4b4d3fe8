#pragma once

#include <unordered_map>

#include "daemon/carrier/carrier.hpp"
#include "daemon/carrier/dtls/handshakes.hpp"
#include "daemon/carrier/dtls/schedule.hpp"
#include "daemon/peers/peers.hpp"
#include "daemon/service/log_once.hpp"
#include "daemon/system/aging_table.hpp"

namespace bloat::daemon {

/// Puts each datagram into a DTLS record on another carrier. Nothing passes it in clear, in either
/// direction. It keeps each peer's location and the time when it was last heard.
///
/// dtls_carrier.cpp sends and receives records, dtls_sessions.cpp makes and keeps sessions, and
/// dtls_upgrades.cpp moves them to AES-GCM.
class DtlsCarrier final : public Carrier, private DatagramSink {
 public:
  DtlsCarrier(dtls::Context context, std::unique_ptr<Carrier> below, Peers& peers);
  /// Sends close_notify, so that peers need not wait for a timeout.
  ~DtlsCarrier() override;

  void receive(DatagramSink& sink, Time now) override;
  Sent send(const Destination& to, const Datagrams& datagrams, Time now) override;
  std::size_t max_datagram(const Location& to, Time now) override;
  void tick(Time now) override;
  [[nodiscard]] std::vector<std::string> offloads() const override { return below_->offloads(); }
  [[nodiscard]] Session session_with(PeerId peer) const override;
  [[nodiscard]] std::optional<HandshakeTrouble> handshake_trouble(PeerId peer) const override;

  [[nodiscard]] Capabilities capabilities() const override { return below_->capabilities(); }
  [[nodiscard]] std::optional<Location> own_packet(const Layers& packet) const override {
    return below_->own_packet(packet);
  }
  void open_nat(const Location& place, Time now) override { below_->open_nat(place, now); }
  void network_changed() override { below_->network_changed(); }
  void count_kernel_drops(DropCounters& drops) override { below_->count_kernel_drops(drops); }

 private:
  /// What this carrier keeps for each peer.
  struct PeerState {
    std::string identity;
    dtls::Channel channel = {};
    dtls::Schedule schedule = {};
    LogOnce second_site = {};
  };

  // Probes and their replies are whitespace, which any other reader of the stream can ignore.
  static constexpr std::string_view probe_request = "\n";
  static constexpr std::string_view probe_reply = " ";

  void take(Bytes datagram, const Origin& origin) override;
  void refuse(Bytes datagram, Drop reason) override { sink_->refuse(datagram, reason); }
  std::optional<Drop> take_encrypted(const dtls::Record& record, const Location& from);
  bool open_for_moved_peer(const dtls::Record& record, const Location& from);
  dtls::Session::Opened open_for(Peer& peer, const dtls::Record& record, const Location& from);
  void track_location(Peer& peer, PeerState& state, const dtls::Connection& heard);

  PeerState& state_of(const Peer& peer);
  [[nodiscard]] bool seal(dtls::Session& session, dtls::Record::Type type, Bytes text);
  void send_control(const dtls::Connection& connection, std::string_view text);
  void send_probe(PeerState& state, std::string_view text);
  void send_close_notify(const PeerState& state);
  void send_records(const Location& to);

  std::optional<Drop> take_handshake(const dtls::Record& record, const Location& from);
  dtls::Handshakes::Caller identify(std::string_view identity, const Location& from);
  void begin_session(Peer& peer, dtls::Connection connection);
  void report_wrong_key(PeerId caller, const Location& from);
  void maintain_session(Peer& peer, PeerState& state);
  void call(const Peer& peer, const Location& to);

  void start_upgrade(const Peer& peer, dtls::Connection& connection);
  dtls::Handshakes::Caller identify_upgrade(std::string_view identity);
  void finish_upgrade(const Peer& peer, dtls::HandshakeResult result);

  std::unique_ptr<Carrier> below_;
  Peers& peers_;
  DatagramBatch records_;
  Buffer plaintext_ = Buffer(dtls::max_plaintext);
  dtls::Handshakes handshakes_;
  std::unordered_map<PeerId, PeerState> states_;
  /// Locations that peers send from, other than those that we send to.
  AgingTable<Location, PeerId> other_locations_{256, std::chrono::minutes(1)};
  TokenBucket roaming_trials_{4000, std::chrono::seconds(1), 2000};
  TokenBucket calls_{1000, std::chrono::seconds(1), 250};
  // The arguments of the receive() or tick() that is running.
  DatagramSink* sink_ = nullptr;
  Time now_;
};

}  // namespace bloat::daemon
