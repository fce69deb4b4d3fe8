// Authenticated encryption of one record, by whichever library does it fastest here.
#pragma once

#include <array>
#include <functional>
#include <memory>

#include "bloat/base/bytes.hpp"

namespace bloat::daemon::dtls {

enum class Cipher : std::uint8_t { aes_128_gcm, aes_256_gcm, chacha20_poly1305 };

constexpr std::size_t key_size(Cipher cipher) { return cipher == Cipher::aes_128_gcm ? 16 : 32; }

/// A cipher with its key, which is wiped when the object goes.
class Aead {
 public:
  static constexpr std::size_t tag_size = 16;

  struct Parameters {
    std::array<std::uint8_t, 12> nonce;
    /// What the tag covers besides the text (RFC 5246, section 6.2.3.3).
    std::array<std::uint8_t, 13> associated_data;
  };

  Aead() = default;
  Aead(const Aead&) = delete;
  Aead& operator=(const Aead&) = delete;
  virtual ~Aead() = default;

  /// Writes the ciphertext and then the tag to `sealed`, which has just the room for both.
  [[nodiscard]] virtual bool seal(const Parameters& parameters, Bytes text,
                                  MutableBytes sealed) = 0;
  /// The reverse. If it fails, what it has written to `text` must not be used.
  [[nodiscard]] virtual bool open(const Parameters& parameters, Bytes sealed,
                                  MutableBytes text) = 0;
};

/// Gives nothing if the library refuses.
using AeadMaker = std::function<std::unique_ptr<Aead>(Cipher cipher, Bytes key)>;

/// OpenSSL's ciphers, which every machine has.
AeadMaker evp_aeads();
/// Those of libipsec-mb. Empty if the build lacks that library, or the CPU what it needs.
AeadMaker ipsec_mb_aeads();

}  // namespace bloat::daemon::dtls
