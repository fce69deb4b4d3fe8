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
/// dtls_carrier.cpp has the way of a record, and dtls_calls.cpp how sessions are made and kept.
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
  struct Contact {
    std::string identity;
    dtls::Channel channel = {};
    dtls::Schedule schedule = {};
    LogOnce second_site = {};
  };

  // Signs of life are whitespace, which any other reader of the stream can ignore.
  static constexpr std::string_view probe_word = "\n";
  static constexpr std::string_view answer_word = " ";

  void take(Bytes datagram, const Origin& origin) override;
  void refuse(Bytes datagram, Drop reason) override { sink_->refuse(datagram, reason); }
  std::optional<Drop> take_encrypted(const dtls::Record& record, const Location& from);
  bool open_for_moved_peer(const dtls::Record& record, const Location& from);
  dtls::Session::Opened open_for(Peer& peer, const dtls::Record& record, const Location& from);
  void follow(Peer& peer, Contact& contact, const dtls::Connection& heard);

  Contact& contact_of(const Peer& peer);
  [[nodiscard]] bool seal(dtls::Session& session, dtls::Record::Type type, Bytes text);
  void say(Contact& contact, std::string_view word);
  void say_goodbye(const Contact& contact);
  void send_records(const Location& to);

  std::optional<Drop> take_handshake(const dtls::Record& record, const Location& from);
  const Peer* identify(std::string_view identity, const Location& from);
  void begin_session(Peer& peer, dtls::Connection connection);
  void blame_key(PeerId caller, const Location& from);
  void keep_in_touch(Peer& peer, Contact& contact);
  void call(const Peer& peer, const Location& to);

  std::unique_ptr<Carrier> below_;
  Peers& peers_;
  DatagramBatch records_;
  Buffer plaintext_ = Buffer(dtls::max_plaintext);
  dtls::Handshakes handshakes_;
  std::unordered_map<PeerId, Contact> contacts_;
  /// Places that peers speak from, other than those that we send to.
  AgingTable<Location, PeerId> other_places_{256, std::chrono::minutes(1)};
  TokenBucket roaming_trials_{4000, std::chrono::seconds(1), 2000};
  TokenBucket calls_{1000, std::chrono::seconds(1), 250};
  // Those of the call in progress.
  DatagramSink* sink_ = nullptr;
  Time now_;
};

}  // namespace bloat::daemon
