#pragma once

#include <openssl/types.h>

#include <string>

#include "bloat/base/result.hpp"
#include "common/config/key.hpp"
#include "daemon/carrier/dtls/aead.hpp"

struct bio_method_st;

namespace bloat::daemon::dtls {

using Cookie = std::array<std::uint8_t, 32>;

/// What an identity, the name under which a caller announces its key, says about the caller.
enum class IdentityKind : std::uint8_t {
  foreign,     ///< Another program, which may call itself anything.
  configured,  ///< A daemon with a key from a file.
  introduced,  ///< A daemon with a key that a hub has handed to both ends.
  exported,    ///< A daemon that upgrades a session, with a key exported from it.
};

/// The name of `key`, as a daemon announces it. It does not give the key away.
std::string identity_of(const Key& key, IdentityKind kind);
IdentityKind kind_of_identity(std::string_view identity);

/// Suites with a pre-shared key, forward secrecy and AEAD, the fastest on this machine first.
std::string cipher_suites();
AeadMaker fastest_aeads();
bool has_aes_instructions();

/// What all handshakes share.
class Context {
 public:
  /// `upgrades` says whether to move sessions from ChaCha20-Poly1305 to AES-GCM.
  static Result<Context> create(const std::string& suites = cipher_suites(),
                                AeadMaker make_aead = fastest_aeads(),
                                bool upgrades = has_aes_instructions());

  /// What a caller must echo to prove that it receives at its address. `caller` describes that.
  [[nodiscard]] Cookie cookie_for(Bytes caller) const;

 private:
  friend class Handshake;
  Context() = default;

  std::shared_ptr<SSL_CTX> context_;
  std::shared_ptr<bio_method_st> transport_;
  AeadMaker make_aead_;
  bool upgrades_ = false;
  std::array<std::uint8_t, 32> cookie_secret_{};
};

}  // namespace bloat::daemon::dtls
