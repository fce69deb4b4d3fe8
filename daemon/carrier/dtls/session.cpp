#include "daemon/carrier/dtls/session.hpp"

#include <openssl/dh.h>
#include <openssl/err.h>
#include <openssl/hmac.h>
#include <openssl/rand.h>
#include <openssl/ssl.h>
#include <sys/auxv.h>

#include <new>
#include <utility>

#include "bloat/base/text.hpp"

namespace bloat::daemon::dtls {
namespace {

constexpr std::string_view identity_prefix = "bloat-";
constexpr long handshake_mtu = 700;
constexpr unsigned retransmit_microseconds = 500'000;

/// The tag, and with AES-GCM an explicit nonce.
std::size_t least_encrypted_body(const SSL* ssl) {
  const SSL_CIPHER* const cipher = SSL_get_current_cipher(ssl);
  return SSL_CIPHER_get_cipher_nid(cipher) == NID_chacha20_poly1305 ? 16 : 8 + 16;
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

/// Suites with a pre-shared key, forward secrecy and AEAD, the fastest on this machine first.
/// OpenSSL 3.0 has AES-GCM only with the slower key exchange.
std::string cipher_suites() {
  const std::string aes = "DHE-PSK-AES128-GCM-SHA256:DHE-PSK-AES256-GCM-SHA384";
  const std::string chacha = "ECDHE-PSK-CHACHA20-POLY1305";
  return has_aes_instructions() ? aes + ":" + chacha : chacha + ":" + aes;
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

unsigned copy_key(Bytes key, unsigned char* out, unsigned room) {
  if (key.size() > room) return 0;
  std::ranges::copy(key, out);
  return key.size();
}

}  // namespace

struct Session::Callbacks {
  static Session& of(BIO* bio) { return *static_cast<Session*>(BIO_get_data(bio)); }
  static Session& of(SSL* ssl) { return of(SSL_get_rbio(ssl)); }

  static int read(BIO* bio, char* out, int room) {
    BIO_clear_retry_flags(bio);
    const Bytes record = std::exchange(of(bio).in_, {});
    if (record.empty() || record.size() > static_cast<std::size_t>(room)) {
      BIO_set_retry_read(bio);
      return -1;
    }
    std::memcpy(out, record.data(), record.size());
    return static_cast<int>(record.size());
  }

  static int write(BIO* bio, const char* datagram, int size) {
    std::memcpy(of(bio).out_.add(size).data(), datagram, size);
    return size;
  }

  static long control(BIO*, int command, long, void*) { return command == BIO_CTRL_FLUSH ? 1 : 0; }

  static int make_cookie(SSL* ssl, unsigned char* out, unsigned* size) {
    std::ranges::copy(of(ssl).cookie_, out);
    *size = sizeof(Cookie);
    return 1;
  }

  static int check_cookie(SSL* ssl, const unsigned char* cookie, unsigned size) {
    return size == sizeof(Cookie) && CRYPTO_memcmp(cookie, of(ssl).cookie_.data(), size) == 0;
  }

  static unsigned client_key(SSL* ssl, const char* /*hint*/, char* identity, unsigned identity_room,
                             unsigned char* key, unsigned key_room) {
    const std::optional<Key>& ours = of(ssl).key_;
    if (!ours) return 0;
    identity[identity_of(*ours).copy(identity, identity_room - 1)] = '\0';
    return copy_key(ours->secret(), key, key_room);
  }

  static unsigned server_key(SSL* ssl, const char* identity, unsigned char* key, unsigned room) {
    return copy_key(of(ssl).find_key_(identity != nullptr ? identity : ""), key, room);
  }

  // OpenSSL's own timer doubles up to a minute, which would delay a peer that starts late.
  static unsigned next_timeout(SSL*, unsigned) { return retransmit_microseconds; }
};

std::string identity_of(const Key& key) {
  const auto digest = hmac_sha256(key.secret(), as_octets("bloat psk identity"));
  return std::string(identity_prefix) + to_hex(Bytes(digest).first(8));
}

bool is_derived_identity(std::string_view identity) {
  return identity.starts_with(identity_prefix) && identity.size() == identity_prefix.size() + 16;
}

Result<Context> Context::create() {
  Context made;
  made.context_.reset(SSL_CTX_new(DTLS_method()), SSL_CTX_free);
  made.transport_.reset(BIO_meth_new(BIO_TYPE_SOURCE_SINK, "bloat"), BIO_meth_free);
  SSL_CTX* context = made.context_.get();
  if (context == nullptr || !made.transport_ ||
      RAND_bytes(made.cookie_secret_.data(), sizeof made.cookie_secret_) != 1 ||
      SSL_CTX_set_min_proto_version(context, DTLS1_2_VERSION) != 1 ||
      SSL_CTX_set_max_proto_version(context, DTLS1_2_VERSION) != 1 ||
      SSL_CTX_set_cipher_list(context, cipher_suites().c_str()) != 1 ||
      !use_standard_dh_group(context)) {
    const char* reason = ERR_reason_error_string(ERR_get_error());
    return Error{std::string("OpenSSL cannot provide DTLS 1.2 with a pre-shared key: ") +
                 (reason != nullptr ? reason : "no reason given") + " (check openssl.cnf)"};
  }
  // Resumption would give up forward secrecy, and would outlive a change of keys.
  SSL_CTX_set_session_cache_mode(context, SSL_SESS_CACHE_OFF);
  SSL_CTX_set_options(context, SSL_OP_NO_TICKET | SSL_OP_NO_RENEGOTIATION | SSL_OP_NO_QUERY_MTU |
                                   SSL_OP_CIPHER_SERVER_PREFERENCE | SSL_OP_PRIORITIZE_CHACHA);
  // There are no certificates, and OpenSSL reserves so much for each message that comes early.
  SSL_CTX_set_max_cert_list(context, 0);
  SSL_CTX_set_cookie_generate_cb(context, Session::Callbacks::make_cookie);
  SSL_CTX_set_cookie_verify_cb(context, Session::Callbacks::check_cookie);
  SSL_CTX_set_psk_client_callback(context, Session::Callbacks::client_key);
  SSL_CTX_set_psk_server_callback(context, Session::Callbacks::server_key);
  BIO_meth_set_read(made.transport_.get(), Session::Callbacks::read);
  BIO_meth_set_write(made.transport_.get(), Session::Callbacks::write);
  BIO_meth_set_ctrl(made.transport_.get(), Session::Callbacks::control);
  return made;
}

Cookie Context::cookie_for(Bytes caller) const { return hmac_sha256(cookie_secret_, caller); }

Session::Session(const Context& context, DatagramBatch& out)
    : out_(out), ssl_(SSL_new(context.context_.get()), SSL_free) {
  BIO* bio = ssl_ ? BIO_new(context.transport_.get()) : nullptr;
  if (bio == nullptr) throw std::bad_alloc();
  BIO_set_data(bio, this);
  BIO_set_init(bio, 1);
  SSL_set_bio(ssl_.get(), bio, bio);
  SSL_set_mtu(ssl_.get(), handshake_mtu);
  DTLS_set_timer_cb(ssl_.get(), Callbacks::next_timeout);
}

Session::~Session() = default;

void Session::call(const Key& key) {
  key_ = key;
  SSL_set_connect_state(ssl_.get());
  advance();
}

bool Session::listen(const Record& hello, const Cookie& cookie) {
  const std::unique_ptr<BIO_ADDR, void (*)(BIO_ADDR*)> unused(BIO_ADDR_new(), BIO_ADDR_free);
  cookie_ = cookie;
  in_ = hello.whole;
  const bool proven = unused && DTLSv1_listen(ssl_.get(), unused.get()) == 1;
  in_ = {};
  ERR_clear_error();
  return proven;
}

Session::Progress Session::answer(KeyFinder find_key) {
  find_key_ = std::move(find_key);
  return advance();
}

Session::Progress Session::continue_handshake(const Record& record) {
  in_ = record.whole;
  return advance();
}

Session::Progress Session::advance() {
  const int result = SSL_do_handshake(ssl_.get());
  const bool waiting = SSL_get_error(ssl_.get(), result) == SSL_ERROR_WANT_READ;
  in_ = {};
  ERR_clear_error();
  if (result == 1) return Progress::established;
  return waiting ? Progress::waiting : Progress::failed;
}

void Session::retransmit() {
  if (DTLSv1_handle_timeout(ssl_.get()) < 0) ERR_clear_error();
}

bool Session::seal(Bytes data) {
  ++sealed_records_;
  if (SSL_write(ssl_.get(), data.data(), static_cast<int>(data.size())) > 0) return true;
  ERR_clear_error();
  return false;
}

Session::Opened Session::open(const Record& record, MutableBytes space) {
  // Some releases of OpenSSL end the session over a record of impossible size, whoever sent it.
  if (!record.encrypted || record.body.size() < least_encrypted_body(ssl_.get()) ||
      record.whole.size() > max_plaintext + max_overhead) {
    return {Verdict::forged};
  }
  in_ = record.whole;
  const int size = SSL_read(ssl_.get(), space.data(), static_cast<int>(space.size()));
  in_ = {};
  if (size > 0) {
    const bool newest = record.sequence > newest_sequence_;
    if (newest) newest_sequence_ = record.sequence;
    return {Verdict::data, space.first(size), newest};
  }
  // OpenSSL discards replays and forgeries alike, and in silence.
  const bool discarded = SSL_get_error(ssl_.get(), size) == SSL_ERROR_WANT_READ;
  ERR_clear_error();
  if (!discarded) return {Verdict::closed};
  return {record.sequence <= newest_sequence_ ? Verdict::replayed : Verdict::forged};
}

void Session::close() {
  SSL_shutdown(ssl_.get());
  ERR_clear_error();
}

bool Session::is_client() const { return SSL_is_server(ssl_.get()) == 0; }

HelloRandom Session::hello_random() const {
  HelloRandom random{};
  SSL_get_client_random(ssl_.get(), random.data(), random.size());
  return random;
}

}  // namespace bloat::daemon::dtls
