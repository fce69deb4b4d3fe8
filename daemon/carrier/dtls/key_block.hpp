#pragma once

#include <openssl/types.h>

#include "daemon/carrier/dtls/session.hpp"

namespace bloat::daemon::dtls {

/// Expands the master secret of `ssl` into the keys for its records (RFC 5246, section 6.3). It
/// gives nothing until the handshake has reached that secret.
std::unique_ptr<Session> derive_session(const SSL& ssl, const AeadMaker& make_aead,
                                        std::uint64_t first_sequence);

}  // namespace bloat::daemon::dtls
