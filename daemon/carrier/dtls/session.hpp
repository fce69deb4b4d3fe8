// All that the daemon asks of OpenSSL. Sessions have no socket: records come in as octets and go
// out into a batch.
#pragma once

#include <openssl/types.h>

#include <functional>
#include <memory>
#include <string>

#include "bloat/base/result.hpp"
#include "bloat/codec/datagram_batch.hpp"
#include "common/config/key.hpp"
#include "daemon/carrier/dtls/record.hpp"

struct bio_method_st;

namespace bloat::daemon::dtls {

using Cookie = std::array<std::uint8_t, 32>;

/// The name under which a caller announces `key`. It does not give the key away.
std::string identity_of(const Key& key);
/// Whether `identity` is of that form. Other programs may call themselves anything.
bool is_derived_identity(std::string_view identity);

/// What all sessions share.
class Context {
 public:
  static Result<Context> create();

  /// What a caller must echo to prove that it hears us. `caller` describes its address.
  [[nodiscard]] Cookie cookie_for(Bytes caller) const;

 private:
  friend class Session;
  Context() = default;

  std::shared_ptr<SSL_CTX> context_;
  std::shared_ptr<bio_method_st> transport_;
  std::array<std::uint8_t, 32> cookie_secret_{};
};

class Session {
 public:
  /// Gives the key for a caller's identity, or nothing to refuse the call.
  using KeyFinder = std::function<Bytes(std::string_view identity)>;
  enum class Progress : std::uint8_t { waiting, established, failed };
  enum class Verdict : std::uint8_t { data, replayed, forged, closed };
  struct Opened {
    Verdict verdict;
    Bytes data = {};
    bool newest = false;  ///< No later record has been seen.
  };

  /// Every record that the session wants sent is added to `out`.
  Session(const Context& context, DatagramBatch& out);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  /// Begins the handshake as the client.
  void call(const Key& key);
  /// Looks at a ClientHello. Unless it holds `cookie`, asks for that and remembers nothing.
  [[nodiscard]] bool listen(const Record& hello, const Cookie& cookie);
  /// Begins the handshake as the server, once listen() has said yes.
  Progress answer(KeyFinder find_key);
  Progress continue_handshake(const Record& record);
  /// Sends the last flight again if it is time to.
  void retransmit();

  /// Adds one record for at most max_plaintext octets.
  [[nodiscard]] bool seal(Bytes data);
  Opened open(const Record& record, MutableBytes space);
  /// Tells the other side.
  void close();

  [[nodiscard]] bool is_client() const;
  [[nodiscard]] HelloRandom hello_random() const;
  /// The highest sequence number that has been received.
  [[nodiscard]] std::uint64_t newest_sequence() const { return newest_sequence_; }
  [[nodiscard]] std::uint64_t sealed_records() const { return sealed_records_; }

 private:
  friend Context;
  struct Callbacks;

  Progress advance();

  DatagramBatch& out_;
  Bytes in_;
  Cookie cookie_{};
  std::optional<Key> key_;  // Of a client.
  KeyFinder find_key_;
  std::uint64_t newest_sequence_ = 0;
  std::uint64_t sealed_records_ = 0;
  std::unique_ptr<SSL, void (*)(SSL*)> ssl_;
};

}  // namespace bloat::daemon::dtls
