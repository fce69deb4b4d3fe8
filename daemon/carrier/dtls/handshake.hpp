#pragma once

#include "daemon/carrier/dtls/context.hpp"
#include "daemon/carrier/dtls/flight.hpp"

namespace bloat::daemon::dtls {

/// The result of a complete handshake. It holds no OpenSSL connection.
struct HandshakeResult {
  std::unique_ptr<Session> session;
  /// A server's last flight, which the client asks for again if it was lost.
  Flight last_flight;
  bool we_called = false;
  std::string identity;  ///< The name of the key that the handshake used.
  /// Set if the two ends have agreed to upgrade the session.
  std::optional<Key> upgrade_key;
};

/// One handshake, which OpenSSL conducts. It has neither socket nor clock: records come in as
/// octets and go out into a batch.
class Handshake {
 public:
  /// Gives the key for a caller's identity, or nothing to refuse the call.
  using KeyFinder = std::function<std::optional<Key>(std::string_view identity)>;
  /// The cookie to ask for, and an older one that is still good.
  using Cookies = std::array<Cookie, 2>;
  enum class Progress : std::uint8_t {
    waiting,
    advanced,  ///< A new flight has been sent.
    stray,     ///< The record belongs to something else.
    established,
    wrong_key,
    failed,
  };

  /// Every record that the handshake wants sent is added to `out`.
  Handshake(const Context& context, DatagramBatch& out);
  Handshake(const Handshake&) = delete;
  Handshake& operator=(const Handshake&) = delete;
  ~Handshake();

  /// Begins as the client. An exported key makes this an upgrade.
  void call(const Key& key, IdentityKind kind);
  /// Looks at a ClientHello. Unless it holds a cookie, asks for that and remembers nothing.
  [[nodiscard]] bool listen(const Record& hello, const Cookies& cookies);
  /// Begins as the server, once listen() has said yes.
  Progress answer(KeyFinder find_key);
  Progress take(const Record& record);
  void repeat_flight() { flight_.send(session_.get(), out_); }
  /// For a handshake that is established.
  HandshakeResult finish();

  [[nodiscard]] bool is_client() const;
  [[nodiscard]] bool is_upgrade() const { return is_upgrade_; }
  [[nodiscard]] HelloRandom hello_random() const;
  /// What kind of caller the client is. A server knows once the client has named its key.
  [[nodiscard]] IdentityKind caller() const { return caller_; }
  /// OpenSSL's reason, after a failure.
  [[nodiscard]] std::string_view failure() const { return failure_; }

 private:
  friend Context;
  struct Callbacks;

  static void set_callbacks(const Context& context);
  Progress advance();

  const Context& context_;
  DatagramBatch& out_;
  Bytes in_;
  Buffer written_;
  Flight flight_;
  std::unique_ptr<Session> session_;  // From the key exchange on.
  Cookies cookies_{};
  std::optional<Key> key_;  // Of a client.
  KeyFinder find_key_;
  IdentityKind caller_ = IdentityKind::foreign;
  std::string identity_;
  bool is_upgrade_ = false;
  bool key_unknown_ = false;
  std::string_view failure_ = "its messages are not those of a handshake";
  std::unique_ptr<SSL, void (*)(SSL*)> ssl_;
};

}  // namespace bloat::daemon::dtls
