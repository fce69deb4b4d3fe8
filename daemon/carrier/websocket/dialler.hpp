#pragma once

#include <map>

#include "daemon/carrier/driver.hpp"
#include "daemon/carrier/websocket/path_choice.hpp"
#include "daemon/carrier/websocket/streams.hpp"
#include "daemon/carrier/websocket/udp_probe.hpp"
#include "daemon/system/resolver.hpp"

namespace bloat::daemon {

/// Opens a WebSocket to each peer that has `websocket` set, while UDP does not reach it.
class Dialler {
 public:
  /// Our side of the way to one such peer.
  struct Line {
    PeerId peer{};
    WebSocketSettings settings;
    Time made;
    PathChoice choice;
    UdpProbe probe;
    StreamId stream{};
    bool has_opened = false;
    /// Where DTLS last sent to. What comes by the stream seems to come from there.
    Location place;
    Buffer last_hello;  ///< To repeat on a stream as soon as that opens.

    std::optional<DialPlan> plan;
    std::size_t attempts = 0;
    std::size_t probes = 0;
    std::array<std::string, 2> last_failures;
  };

  Dialler(const CarrierContext& context, Carrier& udp, Streams& streams);

  /// The line that a datagram to or from `location` belongs to, if any.
  Line* line_at(const Location& location);
  Line* line_of(StreamId stream);

  void opened(Line& line, Time now);
  void closed(Line& line, const std::string& cause, Time now);
  void tick(Time now);

 private:
  void advance(Peer& peer, Line& line, Time now);
  void probe(const Peer& peer, Line& line, Time now);
  void dial(const Peer& peer, Line& line);
  void connect(const HostName& host, const Resolver::Answer& answer);
  void hang_up(Line& line);
  void note_path(Peer& peer, const Line& line, Time now);

  EventLoop& loop_;
  Peers& peers_;
  SocketMark mark_;
  Carrier& udp_;
  Streams& streams_;
  Resolver resolver_;
  std::map<PeerId, Line> lines_;
  DatagramBatch probe_;
};

}  // namespace bloat::daemon
