#include <openssl/evp.h>

#include "daemon/carrier/dtls/aead.hpp"

namespace bloat::daemon::dtls {
namespace {

const EVP_CIPHER* evp_cipher(Cipher cipher) {
  if (cipher == Cipher::chacha20_poly1305) return EVP_chacha20_poly1305();
  return cipher == Cipher::aes_128_gcm ? EVP_aes_128_gcm() : EVP_aes_256_gcm();
}

class EvpAead final : public Aead {
 public:
  [[nodiscard]] bool set_key(Cipher cipher, Bytes key) {
    return context_ &&
           EVP_EncryptInit_ex(context_.get(), evp_cipher(cipher), nullptr, key.data(), nullptr) > 0;
  }

  bool seal(const Parameters& parameters, Bytes text, MutableBytes sealed) override {
    return transform(Way::encrypt, parameters, text, sealed) && finish() &&
           EVP_CIPHER_CTX_ctrl(context_.get(), EVP_CTRL_AEAD_GET_TAG, tag_size,
                               sealed.last(tag_size).data()) > 0;
  }

  bool open(const Parameters& parameters, Bytes sealed, MutableBytes text) override {
    std::array<std::uint8_t, tag_size> tag{};
    std::ranges::copy(sealed.last(tag_size), tag.begin());
    return transform(Way::decrypt, parameters, sealed.first(text.size()), text) &&
           EVP_CIPHER_CTX_ctrl(context_.get(), EVP_CTRL_AEAD_SET_TAG, tag_size, tag.data()) > 0 &&
           finish();
  }

 private:
  enum class Way : std::uint8_t { decrypt = 0, encrypt = 1 };

  bool transform(Way way, const Parameters& parameters, Bytes in, MutableBytes out) {
    return EVP_CipherInit_ex(context_.get(), nullptr, nullptr, nullptr, parameters.nonce.data(),
                             static_cast<int>(way)) > 0 &&
           update(parameters.associated_data, nullptr) && (in.empty() || update(in, out.data()));
  }

  bool update(Bytes in, std::uint8_t* out) {
    int written = 0;
    const auto size = static_cast<int>(in.size());
    return EVP_CipherUpdate(context_.get(), out, &written, in.data(), size) > 0;
  }

  bool finish() {
    std::uint8_t nothing = 0;  // Both ciphers are stream ciphers, and hold no octet back.
    int written = 0;
    return EVP_CipherFinal_ex(context_.get(), &nothing, &written) > 0;
  }

  // Freeing the context wipes its key.
  std::unique_ptr<EVP_CIPHER_CTX, void (*)(EVP_CIPHER_CTX*)> context_{EVP_CIPHER_CTX_new(),
                                                                      EVP_CIPHER_CTX_free};
};

}  // namespace

AeadMaker evp_aeads() {
  return [](Cipher cipher, Bytes key) -> std::unique_ptr<Aead> {
    auto aead = std::make_unique<EvpAead>();
    if (!aead->set_key(cipher, key)) return nullptr;
    return aead;
  };
}

}  // namespace bloat::daemon::dtls
