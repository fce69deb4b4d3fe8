#pragma once

#include <vector>

#include "bloat/codec/datagram_batch.hpp"
#include "daemon/carrier/dtls/session.hpp"

namespace bloat::daemon::dtls {

/// The largest datagram of a handshake.
inline constexpr std::size_t handshake_mtu = 700;

/// The records that one end of a handshake sent last, kept to be sent again (RFC 6347, section
/// 4.2.4). OpenSSL would repeat them only by a clock of its own, and only while its state is kept.
class Flight {
 public:
  /// Replaces the flight with the records that OpenSSL has `written`. `session` is needed if any
  /// of them is encrypted.
  [[nodiscard]] bool assign(Bytes written, Session* session);
  /// Adds the flight to `out` in as few datagrams as hold it, under new sequence numbers.
  void send(Session* session, DatagramBatch& out);
  void clear() { parts_ = {}; }

 private:
  struct Part {
    Record header;
    Buffer text;
  };

  std::vector<Part> parts_;
  std::uint64_t next_clear_sequence_ = 0;
};

}  // namespace bloat::daemon::dtls
