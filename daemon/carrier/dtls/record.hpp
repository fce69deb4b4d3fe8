// The layout of a DTLS 1.2 record (RFC 6347, section 4.1).
#pragma once

#include <array>
#include <optional>

#include "bloat/base/cursor.hpp"

namespace bloat::daemon::dtls {

inline constexpr std::size_t max_plaintext = 16384;
inline constexpr std::size_t record_header_size = 13;
/// The header, AES-GCM's explicit nonce and the tag. ChaCha20-Poly1305 takes eight octets fewer.
inline constexpr std::size_t max_overhead = record_header_size + 8 + 16;
inline constexpr int sequence_bits = 48;
inline constexpr std::uint64_t max_sequence = (std::uint64_t{1} << sequence_bits) - 1;

/// The random number in a ClientHello, which tells one attempt to connect from another.
using HelloRandom = std::array<std::uint8_t, 32>;

struct Record {
  enum class Type : std::uint8_t { change_cipher = 20, alert = 21, handshake = 22, data = 23 };
  enum class Message : std::uint8_t { client_hello = 1, hello_verify_request = 3 };
  static constexpr std::uint16_t dtls_1_2 = 0xfefd;

  Type type{};
  std::uint16_t version = dtls_1_2;
  std::uint16_t epoch = 0;  ///< 0 in clear and 1 under a key. Nothing renegotiates.
  std::uint64_t sequence = 0;
  Bytes body;
  Bytes whole;

  [[nodiscard]] bool encrypted() const { return epoch != 0; }
  /// The epoch and the sequence number, as they lie in the header.
  [[nodiscard]] std::uint64_t number() const {
    return std::uint64_t{epoch} << sequence_bits | sequence;
  }

  [[nodiscard]] bool begins(Message message) const {
    return type == Type::handshake && !encrypted() && !body.empty() && Message{body[0]} == message;
  }

  /// Set if this record begins a ClientHello.
  [[nodiscard]] std::optional<HelloRandom> hello_random() const {
    constexpr std::size_t message_header_and_version = 12 + 2;
    if (!begins(Message::client_hello)) return std::nullopt;
    ReadCursor in(body);
    in.take(message_header_and_version);
    const HelloRandom random = in.read_array<32>();
    return in.ok() ? std::optional(random) : std::nullopt;
  }

  /// Fills in the header of `out`, whose other octets are the body.
  void write_header(MutableBytes out) const {
    out[0] = static_cast<std::uint8_t>(type);
    store<std::uint16_t>(out, 1, version);
    store<std::uint64_t>(out, 3, number());
    store<std::uint16_t>(out, 11, out.size() - record_header_size);
  }
};

/// The first record in `octets`, if they begin with a whole one.
inline std::optional<Record> parse_record(Bytes octets) {
  ReadCursor in(octets);
  Record record{.type = Record::Type{in.read<std::uint8_t>()}, .version = in.read<std::uint16_t>()};
  const auto number = in.read<std::uint64_t>();
  record.epoch = number >> sequence_bits;
  record.sequence = number & max_sequence;
  record.body = in.take(in.read<std::uint16_t>());
  record.whole = octets.first(octets.size() - in.rest().size());
  // Hellos may carry the version number of DTLS 1.0, which differs in the second octet.
  const bool is_dtls = record.version >> 8 == Record::dtls_1_2 >> 8;
  const bool known =
      record.type >= Record::Type::change_cipher && record.type <= Record::Type::data;
  return in.ok() && is_dtls && known ? std::optional(record) : std::nullopt;
}

}  // namespace bloat::daemon::dtls
