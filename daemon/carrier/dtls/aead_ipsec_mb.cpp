#include "daemon/carrier/dtls/aead.hpp"

#ifdef BLOAT_HAS_IPSEC_MB

#include <intel-ipsec-mb.h>
#include <openssl/crypto.h>

#include <algorithm>

namespace bloat::daemon::dtls {
namespace {

using Tag = std::array<std::uint8_t, Aead::tag_size>;

bool ends_with_tag(Bytes sealed, const Tag& tag) {
  return CRYPTO_memcmp(sealed.last(tag.size()).data(), tag.data(), tag.size()) == 0;
}

class IpsecMbGcm final : public Aead {
 public:
  IpsecMbGcm(const IMB_MGR& manager, Cipher cipher, Bytes key) {
    const bool is_short = cipher == Cipher::aes_128_gcm;
    (is_short ? manager.gcm128_pre : manager.gcm256_pre)(key.data(), &key_);
    encrypt_ = is_short ? manager.gcm128_enc : manager.gcm256_enc;
    decrypt_ = is_short ? manager.gcm128_dec : manager.gcm256_dec;
  }
  ~IpsecMbGcm() override {
    OPENSSL_cleanse(&key_, sizeof key_);
    OPENSSL_cleanse(&scratch_, sizeof scratch_);
  }

  bool seal(const Parameters& parameters, Bytes text, MutableBytes sealed) override {
    run(encrypt_, parameters, text, sealed.data(), sealed.last(tag_size).data());
    return true;
  }

  bool open(const Parameters& parameters, Bytes sealed, MutableBytes text) override {
    Tag tag{};
    run(decrypt_, parameters, sealed.first(text.size()), text.data(), tag.data());
    return ends_with_tag(sealed, tag);
  }

 private:
  void run(aes_gcm_enc_dec_t function, const Parameters& parameters, Bytes in, std::uint8_t* out,
           std::uint8_t* tag) {
    function(&key_, &scratch_, out, in.data(), in.size(), parameters.nonce.data(),
             parameters.associated_data.data(), parameters.associated_data.size(), tag, tag_size);
  }

  // The library's header aligns this type only where the macro LINUX is defined.
  alignas(64) gcm_key_data key_{};
  gcm_context_data scratch_{};
  aes_gcm_enc_dec_t encrypt_;
  aes_gcm_enc_dec_t decrypt_;
};

/// This goes through the library's job queue, whose code does a whole record in one pass. Such a
/// job is complete when it has been submitted.
class IpsecMbChaCha final : public Aead {
 public:
  IpsecMbChaCha(std::shared_ptr<IMB_MGR> manager, Bytes key) : manager_(std::move(manager)) {
    std::ranges::copy(key, key_.begin());
  }
  ~IpsecMbChaCha() override { OPENSSL_cleanse(key_.data(), key_.size()); }

  bool seal(const Parameters& parameters, Bytes text, MutableBytes sealed) override {
    return run(IMB_DIR_ENCRYPT, parameters, text, sealed.data(), sealed.last(tag_size).data());
  }

  bool open(const Parameters& parameters, Bytes sealed, MutableBytes text) override {
    Tag tag{};
    return run(IMB_DIR_DECRYPT, parameters, sealed.first(text.size()), text.data(), tag.data()) &&
           ends_with_tag(sealed, tag);
  }

 private:
  bool run(IMB_CIPHER_DIRECTION direction, const Parameters& parameters, Bytes in,
           std::uint8_t* out, std::uint8_t* tag) {
    IMB_MGR* const manager = manager_.get();
    IMB_JOB& job = *IMB_GET_NEXT_JOB(manager);
    job.cipher_mode = IMB_CIPHER_CHACHA20_POLY1305;
    job.hash_alg = IMB_AUTH_CHACHA20_POLY1305;
    job.cipher_direction = direction;
    job.chain_order = IMB_ORDER_HASH_CIPHER;
    job.enc_keys = job.dec_keys = key_.data();
    job.key_len_in_bytes = key_.size();
    job.iv = parameters.nonce.data();
    job.iv_len_in_bytes = parameters.nonce.size();
    job.u.CHACHA20_POLY1305.aad = parameters.associated_data.data();
    job.u.CHACHA20_POLY1305.aad_len_in_bytes = parameters.associated_data.size();
    job.src = in.data();
    job.dst = out;
    job.cipher_start_src_offset_in_bytes = job.hash_start_src_offset_in_bytes = 0;
    job.msg_len_to_cipher_in_bytes = job.msg_len_to_hash_in_bytes = in.size();
    job.auth_tag_output = tag;
    job.auth_tag_output_len_in_bytes = tag_size;
    const IMB_JOB* done = IMB_SUBMIT_JOB(manager);
    if (done == nullptr) done = IMB_FLUSH_JOB(manager);
    return done != nullptr && done->status == IMB_STATUS_COMPLETED;
  }

  std::shared_ptr<IMB_MGR> manager_;
  alignas(32) std::array<std::uint8_t, key_size(Cipher::chacha20_poly1305)> key_{};
};

}  // namespace

AeadMaker ipsec_mb_aeads() {
  if (!__builtin_cpu_supports("aes") || !__builtin_cpu_supports("pclmul")) return {};
  IMB_MGR* const allocated = alloc_mb_mgr(0);
  if (allocated == nullptr) return {};
  const std::shared_ptr<IMB_MGR> manager(allocated, free_mb_mgr);
  init_mb_mgr_auto(manager.get(), nullptr);
  if (imb_get_errno(manager.get()) != 0) return {};
  return [manager](Cipher cipher, Bytes key) -> std::unique_ptr<Aead> {
    if (cipher == Cipher::chacha20_poly1305) return std::make_unique<IpsecMbChaCha>(manager, key);
    return std::make_unique<IpsecMbGcm>(*manager, cipher, key);
  };
}

}  // namespace bloat::daemon::dtls

#else

bloat::daemon::dtls::AeadMaker bloat::daemon::dtls::ipsec_mb_aeads() { return {}; }

#endif
