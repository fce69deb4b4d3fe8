// As much of a DTLS 1.2 record (RFC 6347, section 4.1) as it takes to find its session. OpenSSL
// reads the rest.
#pragma once

#include <array>
#include <optional>

#include "bloat/base/cursor.hpp"

namespace bloat::daemon::dtls {

inline constexpr std::size_t max_plaintext = 16384;
/// The header, AES-GCM's explicit nonce and the tag. ChaCha20-Poly1305 takes eight octets fewer.
inline constexpr std::size_t max_overhead = 13 + 8 + 16;

/// The random number in a ClientHello, which tells one attempt to connect from another.
using HelloRandom = std::array<std::uint8_t, 32>;

struct Record {
  enum class Type : std::uint8_t { change_cipher = 20, alert = 21, handshake = 22, data = 23 };

  Type type{};
  bool encrypted = false;
  std::uint64_t sequence = 0;
  Bytes body;
  Bytes whole;

  /// Set if this record begins a ClientHello.
  [[nodiscard]] std::optional<HelloRandom> hello_random() const {
    constexpr std::uint8_t client_hello = 1;
    constexpr std::size_t rest_of_header_and_version = 11 + 2;
    if (type != Type::handshake || encrypted) return std::nullopt;
    ReadCursor in(body);
    if (in.read<std::uint8_t>() != client_hello) return std::nullopt;
    in.take(rest_of_header_and_version);
    const HelloRandom random = in.read_array<32>();
    return in.ok() ? std::optional(random) : std::nullopt;
  }
};

/// The first record in `octets`, if they begin with a whole one.
inline std::optional<Record> parse_record(Bytes octets) {
  constexpr std::uint8_t dtls_major_version = 0xfe;
  constexpr int sequence_bits = 48;
  ReadCursor in(octets);
  Record record{.type = Record::Type{in.read<std::uint8_t>()}};
  const bool is_dtls = in.read_array<2>()[0] == dtls_major_version;
  const auto epoch_and_sequence = in.read<std::uint64_t>();
  record.encrypted = epoch_and_sequence >> sequence_bits != 0;
  record.sequence = epoch_and_sequence & ((std::uint64_t{1} << sequence_bits) - 1);
  record.body = in.take(in.read<std::uint16_t>());
  record.whole = octets.first(octets.size() - in.rest().size());
  const bool known =
      record.type >= Record::Type::change_cipher && record.type <= Record::Type::data;
  return in.ok() && is_dtls && known ? std::optional(record) : std::nullopt;
}

}  // namespace bloat::daemon::dtls
