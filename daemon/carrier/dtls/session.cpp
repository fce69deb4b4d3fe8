#include "daemon/carrier/dtls/session.hpp"

#include <openssl/crypto.h>

namespace bloat::daemon::dtls {
namespace {

constexpr std::uint16_t keyed_epoch = 1;

Session::Verdict verdict_on(Record::Type type, Bytes text) {
  using enum Session::Verdict;
  constexpr std::uint8_t fatal = 2;
  if (type == Record::Type::data) return text.empty() ? ignored : data;
  if (type == Record::Type::handshake) return handshake;
  const bool is_alert = type == Record::Type::alert && text.size() == close_notify.size();
  return is_alert && (text[0] == fatal || text[1] == close_notify[1]) ? closed : ignored;
}

}  // namespace

RecordKey::RecordKey(std::unique_ptr<Aead> aead, Bytes iv)
    : aead_(std::move(aead)), explicit_nonce_size_(iv_.size() - iv.size()) {
  std::ranges::copy(iv, iv_.begin());
}

RecordKey::~RecordKey() { OPENSSL_cleanse(iv_.data(), iv_.size()); }

/// AES-GCM's short IV is followed by zeros here, so one exclusive or serves both ciphers.
Aead::Parameters RecordKey::parameters_for(const Record& header, std::uint64_t nonce,
                                           std::size_t text_size) const {
  Aead::Parameters made{.nonce = iv_};
  store<std::uint64_t>(made.nonce, 4, load<std::uint64_t>(iv_, 4) ^ nonce);
  store<std::uint64_t>(made.associated_data, 0, header.number());
  made.associated_data[8] = static_cast<std::uint8_t>(header.type);
  store<std::uint16_t>(made.associated_data, 9, header.version);
  store<std::uint16_t>(made.associated_data, 11, text_size);
  return made;
}

bool RecordKey::seal(const Record& header, Bytes text, MutableBytes body) {
  if (explicit_nonce_size_ > 0) store<std::uint64_t>(body, 0, header.number());
  return aead_->seal(parameters_for(header, header.number(), text.size()), text,
                     body.subspan(explicit_nonce_size_));
}

std::optional<Bytes> RecordKey::open(const Record& record, MutableBytes space) {
  const Bytes body = record.body;
  if (body.size() < expansion() || body.size() - expansion() > space.size()) return std::nullopt;
  const MutableBytes text = space.first(body.size() - expansion());
  const auto nonce = explicit_nonce_size_ > 0 ? load<std::uint64_t>(body, 0) : record.number();
  if (!aead_->open(parameters_for(record, nonce, text.size()), body.subspan(explicit_nonce_size_),
                   text)) {
    return std::nullopt;
  }
  return text;
}

bool Session::seal(Record::Type type, Bytes text, MutableBytes record) {
  if (next_sequence_ > max_sequence || text.size() > max_plaintext) return false;
  const Record header{.type = type, .epoch = keyed_epoch, .sequence = next_sequence_++};
  header.write_header(record);
  return ours_.seal(header, text, record.subspan(record_header_size));
}

Session::Opened Session::open(const Record& record, MutableBytes space) {
  if (record.epoch != keyed_epoch || record.version != Record::dtls_1_2) return {Verdict::forged};
  if (!window_.is_fresh(record.sequence)) return {Verdict::replayed};
  const std::optional<Bytes> text = theirs_.open(record, space);
  if (!text) return {Verdict::forged};
  const bool newest = record.sequence >= window_.end();
  window_.mark(record.sequence);
  return {verdict_on(record.type, *text), *text, newest};
}

}  // namespace bloat::daemon::dtls
