#include "daemon/carrier/dtls/handshake.hpp"

#include <openssl/err.h>
#include <openssl/ssl.h>

#include <climits>
#include <new>
#include <utility>

#include "daemon/carrier/dtls/key_block.hpp"
#include "daemon/carrier/dtls/upgrade.hpp"

namespace bloat::daemon::dtls {
namespace {

/// Far above what a handshake without certificates needs.
constexpr std::size_t max_handshake_message = 2048;

/// OpenSSL reserves room for the whole of each message that comes out of turn, so the sizes that
/// a record declares are bounded as well as its own.
bool has_bounded_sizes(const Record& record) {
  constexpr std::uint32_t size_mask = 0xffffff;
  if (record.body.size() > max_handshake_message) return false;
  if (record.type != Record::Type::handshake || record.encrypted()) return true;
  for (ReadCursor in(record.body); in.ok() && !in.rest().empty();) {
    if ((in.read<std::uint32_t>() & size_mask) > max_handshake_message) return false;
    in.take(in.read<std::uint64_t>() & size_mask);
  }
  return true;
}

bool says_key_is_unknown(const Record& record) {
  return record.type == Record::Type::alert && !record.encrypted() && record.body.size() == 2 &&
         record.body[1] == SSL_AD_UNKNOWN_PSK_IDENTITY;
}

unsigned copy_key(Bytes key, unsigned char* out, unsigned room) {
  if (key.size() > room) return 0;
  std::ranges::copy(key, out);
  return key.size();
}

}  // namespace

struct Handshake::Callbacks {
  static Handshake& of(BIO* bio) { return *static_cast<Handshake*>(BIO_get_data(bio)); }
  static Handshake& of(SSL* ssl) { return of(SSL_get_rbio(ssl)); }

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

  static int write(BIO* bio, const char* records, int size) {
    Buffer& written = of(bio).written_;
    written.insert(written.end(), records, records + size);
    return size;
  }

  static long control(BIO*, int command, long, void*) { return command == BIO_CTRL_FLUSH ? 1 : 0; }

  static int make_cookie(SSL* ssl, unsigned char* out, unsigned* size) {
    std::ranges::copy(of(ssl).cookies_.front(), out);
    *size = sizeof(Cookie);
    return 1;
  }

  static int check_cookie(SSL* ssl, const unsigned char* given, unsigned size) {
    return std::ranges::any_of(of(ssl).cookies_, [&](const Cookie& cookie) {
      return size == cookie.size() && CRYPTO_memcmp(given, cookie.data(), size) == 0;
    });
  }

  static unsigned client_key(SSL* ssl, const char* /*hint*/, char* identity, unsigned identity_room,
                             unsigned char* key, unsigned key_room) {
    const std::optional<Key>& ours = of(ssl).key_;
    if (!ours) return 0;
    identity[of(ssl).identity_.copy(identity, identity_room - 1)] = '\0';
    return copy_key(ours->secret(), key, key_room);
  }

  static unsigned server_key(SSL* ssl, const char* given, unsigned char* key, unsigned room) {
    Handshake& handshake = of(ssl);
    handshake.identity_ = given != nullptr ? given : "";
    handshake.caller_ = kind_of_identity(handshake.identity_);
    // The upgrade's suite has no key exchange, so a stored key must never be used with it.
    const bool fits_suite = handshake.is_upgrade_ == (handshake.caller_ == IdentityKind::exported);
    const auto found = fits_suite ? handshake.find_key_(handshake.identity_) : std::nullopt;
    handshake.key_unknown_ = !found;
    return found ? copy_key(found->secret(), key, room) : 0;
  }

  static int client_hello(SSL* ssl, int* /*alert*/, void* /*argument*/) {
    // This stays set, as the suite does, whatever a further hello says.
    if (accept_upgrade_request(*ssl)) of(ssl).is_upgrade_ = true;
    return SSL_CLIENT_HELLO_SUCCESS;
  }

  // Flight does the repeating, so OpenSSL's timer is set beyond the life of any handshake.
  static unsigned timeout_microseconds(SSL*, unsigned) { return INT_MAX; }
};

void Handshake::set_callbacks(const Context& context) {
  SSL_CTX_set_cookie_generate_cb(context.context_.get(), Callbacks::make_cookie);
  SSL_CTX_set_cookie_verify_cb(context.context_.get(), Callbacks::check_cookie);
  SSL_CTX_set_psk_client_callback(context.context_.get(), Callbacks::client_key);
  SSL_CTX_set_psk_server_callback(context.context_.get(), Callbacks::server_key);
  if (context.upgrades_) {
    accept_upgrade_offers(*context.context_);
    SSL_CTX_set_client_hello_cb(context.context_.get(), Callbacks::client_hello, nullptr);
  }
  BIO_meth_set_read(context.transport_.get(), Callbacks::read);
  BIO_meth_set_write(context.transport_.get(), Callbacks::write);
  BIO_meth_set_ctrl(context.transport_.get(), Callbacks::control);
}

Handshake::Handshake(const Context& context, DatagramBatch& out)
    : context_(context), out_(out), ssl_(SSL_new(context.context_.get()), SSL_free) {
  BIO* bio = ssl_ ? BIO_new(context.transport_.get()) : nullptr;
  if (bio == nullptr) throw std::bad_alloc();
  BIO_set_data(bio, this);
  BIO_set_init(bio, 1);
  SSL_set_bio(ssl_.get(), bio, bio);
  SSL_set_mtu(ssl_.get(), handshake_mtu);
  DTLS_set_timer_cb(ssl_.get(), Callbacks::timeout_microseconds);
}

Handshake::~Handshake() = default;

void Handshake::call(const Key& key, IdentityKind kind) {
  key_ = key;
  caller_ = kind;
  identity_ = identity_of(key, kind);
  is_upgrade_ = kind == IdentityKind::exported;
  if (is_upgrade_) {
    request_upgrade(*ssl_);
  } else if (context_.upgrades_) {
    offer_upgrade(*ssl_);
  }
  SSL_set_connect_state(ssl_.get());
  advance();
}

bool Handshake::listen(const Record& hello, const Cookies& cookies) {
  const std::unique_ptr<BIO_ADDR, void (*)(BIO_ADDR*)> unused(BIO_ADDR_new(), BIO_ADDR_free);
  cookies_ = cookies;
  in_ = hello.whole;
  const bool proven =
      unused && has_bounded_sizes(hello) && DTLSv1_listen(ssl_.get(), unused.get()) == 1;
  in_ = {};
  ERR_clear_error();
  if (!written_.empty()) std::ranges::copy(written_, out_.add(written_.size()).begin());
  written_.clear();
  return proven;
}

Handshake::Progress Handshake::answer(KeyFinder find_key) {
  find_key_ = std::move(find_key);
  return advance();
}

Handshake::Progress Handshake::take(const Record& record) {
  if (!has_bounded_sizes(record)) return Progress::stray;
  // This answers a call of ours that gave way when two calls crossed.
  if (!is_client() && record.begins(Record::Message::hello_verify_request)) {
    return Progress::waiting;
  }
  // A copy from the previous handshake would move OpenSSL's replay window past our records.
  if (record.type == Record::Type::change_cipher && !session_) return Progress::stray;
  if (record.encrypted()) {
    if (!session_) return Progress::stray;
    Buffer space(record.body.size());
    const Session::Opened opened = session_->open(record, space);
    // A daemon's identity is derived from its key. Another program's wrong key shows only here.
    if (opened.verdict == Session::Verdict::forged && caller_ == IdentityKind::foreign) {
      return Progress::wrong_key;
    }
    if (!opened.genuine()) return Progress::stray;
  }
  if (is_client() && says_key_is_unknown(record)) key_unknown_ = true;
  in_ = record.whole;
  return advance();
}

Handshake::Progress Handshake::advance() {
  const int result = SSL_do_handshake(ssl_.get());
  const bool failed = result != 1 && SSL_get_error(ssl_.get(), result) != SSL_ERROR_WANT_READ;
  if (const char* reason = failed ? ERR_reason_error_string(ERR_peek_error()) : nullptr) {
    failure_ = reason;
  }
  in_ = {};
  if (!session_ && !failed) {
    session_ = derive_session(*ssl_, context_.make_aead_, is_upgrade_ ? upgraded_sequence : 0);
  }
  ERR_clear_error();

  const bool has_written = !written_.empty();
  const bool sendable = has_written && flight_.assign(std::exchange(written_, {}), session_.get());
  if (sendable) repeat_flight();
  if (failed || sendable != has_written) {
    return key_unknown_ ? Progress::wrong_key : Progress::failed;
  }
  if (result != 1) return has_written ? Progress::advanced : Progress::waiting;
  if (is_client()) flight_.clear();
  return session_ ? Progress::established : Progress::failed;
}

HandshakeResult Handshake::finish() {
  return {std::move(session_), std::move(flight_), is_client(), identity_,
          export_upgrade_key(*ssl_)};
}

bool Handshake::is_client() const { return SSL_is_server(ssl_.get()) == 0; }

HelloRandom Handshake::hello_random() const {
  HelloRandom random{};
  SSL_get_client_random(ssl_.get(), random.data(), random.size());
  return random;
}

}  // namespace bloat::daemon::dtls
