#include "daemon/carrier/dtls/key_block.hpp"

#include <openssl/kdf.h>
#include <openssl/ssl.h>

#include "bloat/base/text.hpp"

namespace bloat::daemon::dtls {
namespace {

template <std::size_t Size>
struct Secret : std::array<std::uint8_t, Size> {
  ~Secret() { OPENSSL_cleanse(this->data(), Size); }
};

std::optional<Cipher> cipher_of(const SSL_CIPHER& suite) {
  const int id = SSL_CIPHER_get_cipher_nid(&suite);
  if (id == NID_aes_128_gcm) return Cipher::aes_128_gcm;
  if (id == NID_aes_256_gcm) return Cipher::aes_256_gcm;
  if (id == NID_chacha20_poly1305) return Cipher::chacha20_poly1305;
  return std::nullopt;
}

bool expand_master_secret(const SSL& ssl, const SSL_CIPHER& suite, MutableBytes block) {
  const SSL_SESSION* const session = SSL_get_session(&ssl);
  Secret<SSL_MAX_MASTER_KEY_LENGTH> master{};
  if (session == nullptr ||
      SSL_SESSION_get_master_key(session, master.data(), master.size()) != master.size()) {
    return false;
  }
  HelloRandom server{};
  HelloRandom client{};
  SSL_get_server_random(&ssl, server.data(), server.size());
  SSL_get_client_random(&ssl, client.data(), client.size());

  const std::unique_ptr<EVP_PKEY_CTX, void (*)(EVP_PKEY_CTX*)> prf(
      EVP_PKEY_CTX_new_id(EVP_PKEY_TLS1_PRF, nullptr), EVP_PKEY_CTX_free);
  const auto add_seed = [&prf](Bytes seed) {
    return EVP_PKEY_CTX_add1_tls1_prf_seed(prf.get(), seed.data(), static_cast<int>(seed.size())) >
           0;
  };
  std::size_t size = block.size();
  return prf && EVP_PKEY_derive_init(prf.get()) > 0 &&
         EVP_PKEY_CTX_set_tls1_prf_md(prf.get(), SSL_CIPHER_get_handshake_digest(&suite)) > 0 &&
         EVP_PKEY_CTX_set1_tls1_prf_secret(prf.get(), master.data(), sizeof master) > 0 &&
         add_seed(as_octets("key expansion")) && add_seed(server) && add_seed(client) &&
         EVP_PKEY_derive(prf.get(), block.data(), &size) > 0;
}

}  // namespace

std::unique_ptr<Session> derive_session(const SSL& ssl, const AeadMaker& make_aead,
                                        std::uint64_t first_sequence) {
  const SSL_CIPHER* suite = SSL_get_pending_cipher(&ssl);
  if (suite == nullptr) suite = SSL_get_current_cipher(&ssl);
  const std::optional<Cipher> cipher = suite != nullptr ? cipher_of(*suite) : std::nullopt;
  constexpr Cipher largest = Cipher::chacha20_poly1305;
  Secret<2 * (key_size(largest) + RecordKey::iv_size(largest))> block{};
  if (!cipher || !expand_master_secret(ssl, *suite, block)) return nullptr;

  ReadCursor in(block);
  auto client_aead = make_aead(*cipher, in.take(key_size(*cipher)));
  auto server_aead = make_aead(*cipher, in.take(key_size(*cipher)));
  if (!client_aead || !server_aead) return nullptr;
  RecordKey client(std::move(client_aead), in.take(RecordKey::iv_size(*cipher)));
  RecordKey server(std::move(server_aead), in.take(RecordKey::iv_size(*cipher)));
  const bool is_server = SSL_is_server(&ssl) != 0;
  return std::make_unique<Session>(std::move(is_server ? server : client),
                                   std::move(is_server ? client : server), first_sequence);
}

}  // namespace bloat::daemon::dtls
