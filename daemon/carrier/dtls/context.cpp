#include "daemon/carrier/dtls/context.hpp"

#include <openssl/dh.h>
#include <openssl/err.h>
#include <openssl/hmac.h>
#include <openssl/rand.h>
#include <openssl/ssl.h>
#include <sys/auxv.h>

#include <new>

#include "bloat/base/text.hpp"
#include "daemon/carrier/dtls/handshake.hpp"
#include "daemon/carrier/dtls/upgrade.hpp"

namespace bloat::daemon::dtls {
namespace {

constexpr std::size_t identity_digest_size = 8;

std::string_view identity_prefix(IdentityKind kind) {
  if (kind == IdentityKind::exported) return "bloat-upgrade-";
  return kind == IdentityKind::introduced ? "bloat-direct-" : "bloat-";
}

std::array<std::uint8_t, 32> hmac_sha256(Bytes key, Bytes message) {
  std::array<std::uint8_t, 32> digest{};
  if (HMAC(EVP_sha256(), key.data(), static_cast<int>(key.size()), message.data(), message.size(),
           digest.data(), nullptr) == nullptr) {
    throw std::bad_alloc();
  }
  return digest;
}

bool use_standard_dh_group(SSL_CTX* context) {
  const std::unique_ptr<EVP_PKEY_CTX, void (*)(EVP_PKEY_CTX*)> maker(
      EVP_PKEY_CTX_new_from_name(nullptr, "DH", nullptr), EVP_PKEY_CTX_free);
  EVP_PKEY* group = nullptr;
  if (maker && EVP_PKEY_paramgen_init(maker.get()) > 0 &&
      EVP_PKEY_CTX_set_dh_nid(maker.get(), NID_ffdhe2048) > 0 &&
      EVP_PKEY_paramgen(maker.get(), &group) > 0 && SSL_CTX_set0_tmp_dh_pkey(context, group) > 0) {
    return true;
  }
  EVP_PKEY_free(group);
  return false;
}

}  // namespace

std::string identity_of(const Key& key, IdentityKind kind) {
  const auto digest = hmac_sha256(key.secret(), as_octets("bloat psk identity"));
  return std::string(identity_prefix(kind)) + to_hex(Bytes(digest).first(identity_digest_size));
}

IdentityKind kind_of_identity(std::string_view identity) {
  for (const IdentityKind kind :
       {IdentityKind::configured, IdentityKind::introduced, IdentityKind::exported}) {
    const std::string_view prefix = identity_prefix(kind);
    if (identity.starts_with(prefix) &&
        identity.size() == prefix.size() + 2 * identity_digest_size) {
      return kind;
    }
  }
  return IdentityKind::foreign;
}

bool has_aes_instructions() {
#if defined(__x86_64__)
  return __builtin_cpu_supports("aes");
#elif defined(__aarch64__)
  return (getauxval(AT_HWCAP) & HWCAP_AES) != 0;
#else
  return false;
#endif
}

std::string cipher_suites() {
  // OpenSSL 3.0 has AES-GCM only with the slower key exchange, and a system may disable that.
  const std::string aes = "DHE-PSK-AES128-GCM-SHA256:DHE-PSK-AES256-GCM-SHA384";
  const std::string chacha = "ECDHE-PSK-CHACHA20-POLY1305";
  return has_aes_instructions() ? aes + ":" + chacha : chacha + ":" + aes;
}

AeadMaker fastest_aeads() {
  const AeadMaker ipsec_mb = ipsec_mb_aeads();
  return ipsec_mb ? ipsec_mb : evp_aeads();
}

Result<Context> Context::create(const std::string& suites, AeadMaker make_aead, bool upgrades) {
  Context made;
  made.make_aead_ = std::move(make_aead);
  made.context_.reset(SSL_CTX_new(DTLS_method()), SSL_CTX_free);
  made.transport_.reset(BIO_meth_new(BIO_TYPE_SOURCE_SINK, "bloat"), BIO_meth_free);
  SSL_CTX* context = made.context_.get();
  // This only asks whether OpenSSL has the suite. The real list replaces it below.
  made.upgrades_ =
      upgrades && context != nullptr && SSL_CTX_set_cipher_list(context, upgrade_suite) == 1;
  ERR_clear_error();
  if (context == nullptr || !made.transport_ ||
      RAND_bytes(made.cookie_secret_.data(), sizeof made.cookie_secret_) != 1 ||
      SSL_CTX_set_min_proto_version(context, DTLS1_2_VERSION) != 1 ||
      SSL_CTX_set_max_proto_version(context, DTLS1_2_VERSION) != 1 ||
      SSL_CTX_set_cipher_list(context, suites.c_str()) != 1 || !use_standard_dh_group(context)) {
    const char* reason = ERR_reason_error_string(ERR_get_error());
    return Error{std::string("OpenSSL cannot provide DTLS 1.2 with a pre-shared key: ") +
                 (reason != nullptr ? reason : "no reason given") + " (check openssl.cnf)"};
  }
  // Resumption would give up forward secrecy, and would outlive a change of keys.
  SSL_CTX_set_session_cache_mode(context, SSL_SESS_CACHE_OFF);
  SSL_CTX_set_options(context, SSL_OP_NO_TICKET | SSL_OP_NO_RENEGOTIATION | SSL_OP_NO_QUERY_MTU |
                                   SSL_OP_CIPHER_SERVER_PREFERENCE | SSL_OP_PRIORITIZE_CHACHA);
  // OpenSSL reserves this much for each message that comes early. We use no certificates.
  SSL_CTX_set_max_cert_list(context, 0);
  Handshake::set_callbacks(made);
  return made;
}

Cookie Context::cookie_for(Bytes caller) const { return hmac_sha256(cookie_secret_, caller); }

}  // namespace bloat::daemon::dtls
