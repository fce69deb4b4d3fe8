#pragma once

#include "daemon/carrier/dtls/aead.hpp"
#include "daemon/carrier/dtls/record.hpp"
#include "daemon/carrier/dtls/replay_window.hpp"

namespace bloat::daemon::dtls {

/// The key and the IV for the records that go one way. It builds their nonces as RFC 5288 says
/// for AES-GCM, and RFC 7905 for ChaCha20-Poly1305.
class RecordKey {
 public:
  static constexpr std::size_t iv_size(Cipher cipher) {
    return cipher == Cipher::chacha20_poly1305 ? 12 : 4;
  }

  RecordKey(std::unique_ptr<Aead> aead, Bytes iv);
  RecordKey(RecordKey&&) = default;
  ~RecordKey();

  /// How much longer a record's body is than its text.
  [[nodiscard]] std::size_t expansion() const { return explicit_nonce_size_ + Aead::tag_size; }
  /// Writes the body of the record that `header` describes.
  [[nodiscard]] bool seal(const Record& header, Bytes text, MutableBytes body);
  /// The text of a genuine record, at the start of `space`.
  [[nodiscard]] std::optional<Bytes> open(const Record& record, MutableBytes space);

 private:
  [[nodiscard]] Aead::Parameters parameters_for(const Record& header, std::uint64_t nonce,
                                                std::size_t text_size) const;

  std::unique_ptr<Aead> aead_;
  std::array<std::uint8_t, 12> iv_{};
  std::size_t explicit_nonce_size_;
};

/// The record layer under the keys of one handshake. Every encrypted record that leaves the daemon
/// is sealed here, and its nonce is its sequence number, which only ever rises.
class Session {
 public:
  enum class Verdict : std::uint8_t { data, handshake, closed, ignored, replayed, forged };
  struct Opened {
    Verdict verdict = Verdict::forged;
    Bytes text = {};
    bool newest = false;  ///< No later record has been seen.

    /// Whether the record was made with the session's key, and has not come before.
    [[nodiscard]] bool genuine() const { return verdict < Verdict::replayed; }
  };

  /// Both ends number their records from `first_sequence` on.
  Session(RecordKey ours, RecordKey theirs, std::uint64_t first_sequence = 0)
      : ours_(std::move(ours)),
        theirs_(std::move(theirs)),
        first_sequence_(first_sequence),
        next_sequence_(first_sequence) {}

  [[nodiscard]] std::size_t record_size(Bytes text) const {
    return record_header_size + ours_.expansion() + text.size();
  }
  /// Encrypts straight into `record`, whose size is record_size().
  [[nodiscard]] bool seal(Record::Type type, Bytes text, MutableBytes record);
  /// Decrypts into `space`. The record stays as it is, so that another session can try it.
  Opened open(const Record& record, MutableBytes space);
  /// Opens a record that OpenSSL has sealed with our own key, so that seal() can number it.
  [[nodiscard]] std::optional<Bytes> open_own(const Record& record, MutableBytes space) {
    return ours_.open(record, space);
  }

  [[nodiscard]] std::uint64_t first_sequence() const { return first_sequence_; }
  /// The sequence number that follows the newest record from the other end.
  [[nodiscard]] std::uint64_t expected_sequence() const {
    return std::max(window_.end(), first_sequence_);
  }
  /// How many records the two ends are known to have sealed.
  [[nodiscard]] std::uint64_t records() const {
    return next_sequence_ + expected_sequence() - 2 * first_sequence_;
  }

 private:
  RecordKey ours_;
  RecordKey theirs_;
  std::uint64_t first_sequence_;
  std::uint64_t next_sequence_;
  ReplayWindow window_;
};

/// The text of the alert that ends a session.
inline constexpr std::array<std::uint8_t, 2> close_notify{1, 0};

}  // namespace bloat::daemon::dtls
