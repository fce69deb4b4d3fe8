// A probe that tests a UDP path in both directions without moving the session onto it. It is a DTLS
// ClientHello without a cookie, which every listener answers from no state, and under the hello's
// own record number (RFC 6347, section 4.2.1).
#pragma once

#include <random>

#include "bloat/base/cursor.hpp"
#include "bloat/codec/datagram_batch.hpp"

namespace bloat::daemon {

class UdpProbe {
 public:
  void write(DatagramBatch& batch) const {
    constexpr std::uint8_t client_hello = 1;
    constexpr std::size_t message_header_size = 12;
    constexpr std::size_t body_size = 2 + 32 + 2 + 4 + 2;
    WriteCursor out(batch.add(record_header_size + message_header_size + body_size));
    out.write<std::uint8_t>(handshake);
    out.write<std::uint16_t>(dtls_1_2);
    out.write<std::uint64_t>(number_);
    out.write<std::uint16_t>(message_header_size + body_size);

    out.write<std::uint32_t>(client_hello << 24 | body_size);
    out.write<std::uint64_t>(body_size);  // The first message, whole in one fragment.
    out.write<std::uint16_t>(dtls_1_2);
    for (int word = 0; word < 4; ++word) out.write<std::uint64_t>(number_);  // The random.
    out.write<std::uint16_t>(0);            // No session, and no cookie.
    out.write<std::uint32_t>(0x0002'ccac);  // One suite.
    out.write<std::uint16_t>(0x0100);       // No compression.
  }

  [[nodiscard]] bool is_answered_by(Bytes datagram) const {
    return datagram.size() > record_header_size && datagram[0] == handshake &&
           load<std::uint64_t>(datagram, 3) == number_;
  }

  /// Whether `datagram` begins with a record of a handshake.
  static bool is_handshake(Bytes datagram) { return !datagram.empty() && datagram[0] == handshake; }

 private:
  static constexpr std::uint8_t handshake = 22;
  static constexpr std::uint16_t dtls_1_2 = 0xfefd;
  static constexpr std::size_t record_header_size = 13;

  /// Epoch 0, and a record number that no real handshake reaches and no bystander guesses.
  std::uint64_t number_ = std::uint64_t{1} << 32 | std::random_device()();
};

}  // namespace bloat::daemon
