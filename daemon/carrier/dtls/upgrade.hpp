// The upgrade from ChaCha20-Poly1305 to AES-GCM, which is about three times as fast on a CPU with
// AES instructions.
//
// OpenSSL pairs AES-GCM with a pre-shared key and a key exchange only in the DHE-PSK suites, which
// some systems disable. There, two daemons follow their ECDHE-PSK handshake with a plain PSK one.
// Its key is exported from the first (RFC 5705) and never stored, so forward secrecy is kept.
// Both steps are announced by ALPN (RFC 7301), so no other program is ever asked to take part.
#pragma once

#include <openssl/types.h>

#include <optional>

#include "common/config/key.hpp"

namespace bloat::daemon::dtls {

inline constexpr const char* upgrade_suite = "PSK-AES128-GCM-SHA256";

/// The first sequence number under the new keys. The old keys are renewed long before they reach
/// it, so a record's number tells which keys it needs.
inline constexpr std::uint64_t upgraded_sequence = std::uint64_t{1} << 32;

/// Makes a client's first handshake offer the upgrade.
void offer_upgrade(SSL& client);
/// Makes servers accept that offer.
void accept_upgrade_offers(SSL_CTX& context);
/// The key for the upgrade, if the finished handshake agreed on one and needs it.
std::optional<Key> export_upgrade_key(SSL& ssl);

/// Makes a client's handshake the upgrade.
void request_upgrade(SSL& client);
/// For a server's ClientHello callback. If the hello requests the upgrade, enables its suite.
[[nodiscard]] bool accept_upgrade_request(SSL& server);

}  // namespace bloat::daemon::dtls
