// TLS records and hellos (RFC 5246 and 8446).
#pragma once

#include "bloat/packet/tlv.hpp"

namespace bloat {

struct TlsRecordView : OctetView {
  static constexpr std::uint8_t change_cipher_spec = 20, alert = 21, handshake = 22, heartbeat = 24;
  static constexpr std::size_t header_size = 5, max_length = 16'384 + 2048;
  static constexpr TlvFormat handshake_format{.length_bits = 24};

  Field8 type = u8(0);
  Field16 version = u16(1);
  Field16 length = u16(3);
  OctetView body = part(header_size, length);

  /// Whether the header is that of a record, as far as it goes.
  [[nodiscard]] bool is_plausible() const {
    return type >= change_cipher_spec && type <= heartbeat && length <= max_length &&
           (!version.is_present || (version >= 0x300 && version <= 0x304));
  }
};

/// The body of a ClientHello or a ServerHello.
struct TlsHelloView : OctetView {
  static constexpr std::uint8_t client_hello = 1, server_hello = 2;
  static constexpr TlvFormat extension_format{.type_bits = 16, .length_bits = 16};
  static constexpr std::uint16_t server_name = 0, alpn = 16, supported_versions = 43;

  bool is_client = true;

  Field16 version = u16(0);
  Field<Bytes> random = exactly(2, 32);
  Field<Bytes> session_id = exactly(35, u8(34));
  // A client offers lists of cipher suites and compression methods. A server names one of each.
  OctetView choices = part(35 + u8(34));
  OctetView cipher_suites = is_client ? choices.part(2, choices.u16(0)) : choices.part(0, 2);
  OctetView compression = choices.part(2 + (is_client ? choices.u16(0).value : 0));
  OctetView rest = compression.part(1 + (is_client ? compression.u8(0).value : 0));
  OctetView extensions = rest.part(2, rest.u16(0));
};

}  // namespace bloat
