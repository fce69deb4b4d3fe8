// Our record layer against OpenSSL's, for each cipher and each library that provides it.
#include <gtest/gtest.h>
#include <openssl/ssl.h>

#include <numeric>
#include <random>
#include <set>

#include "daemon/carrier/dtls/handshake.hpp"
#include "daemon/carrier/dtls/upgrade.hpp"

namespace bloat::daemon::dtls {
namespace {

using Verdict = Session::Verdict;
using KeyOctets = std::array<std::uint8_t, Key::size>;
constexpr KeyOctets shared_key{7};

// NOLINTBEGIN(bugprone-unchecked-optional-access): a record that does not parse fails the test.
Record record_of(Bytes octets) { return parse_record(octets).value(); }
// NOLINTEND(bugprone-unchecked-optional-access)

Buffer text_of_size(std::size_t size) {
  Buffer text(size);
  std::iota(text.begin(), text.end(), static_cast<std::uint8_t>(size));
  return text;
}

/// The other end, which is OpenSSL from the handshake to the last record.
class OpenSslEnd {
 public:
  OpenSslEnd(const char* suite, bool calls) {
    SSL_set_cipher_list(ssl(), suite);
    SSL_set_options(ssl(), SSL_OP_NO_QUERY_MTU);
    SSL_set_bio(ssl(), BIO_new(BIO_s_mem()), BIO_new(BIO_s_mem()));
    SSL_set_mtu(ssl(), 1400);
    DTLS_set_timer_cb(ssl(), [](SSL*, unsigned) { return 600'000'000U; });
    SSL_set_psk_client_callback(
        ssl(), [](SSL*, const char*, char* identity, unsigned, unsigned char* key, unsigned) {
          std::ranges::copy("openssl", identity);
          return give_key(key);
        });
    SSL_set_psk_server_callback(
        ssl(), [](SSL*, const char*, unsigned char* key, unsigned) { return give_key(key); });
    (calls ? SSL_set_connect_state : SSL_set_accept_state)(ssl());
  }

  SSL* ssl() { return ssl_.get(); }

  /// Takes a datagram, goes on with the handshake if need be, and gives the text, if any.
  Buffer read(Bytes datagram) {
    BIO_write(SSL_get_rbio(ssl()), datagram.data(), static_cast<int>(datagram.size()));
    Buffer text(max_plaintext);
    text.resize(std::max(0, SSL_read(ssl(), text.data(), max_plaintext)));
    return text;
  }

  Buffer write(Bytes text) {
    SSL_write(ssl(), text.data(), static_cast<int>(text.size()));
    return output();
  }

  Buffer output() {
    Buffer octets(BIO_ctrl_pending(SSL_get_wbio(ssl())));
    BIO_read(SSL_get_wbio(ssl()), octets.data(), static_cast<int>(octets.size()));
    return octets;
  }

 private:
  static unsigned give_key(unsigned char* out) {
    std::ranges::copy(shared_key, out);
    return shared_key.size();
  }

  std::shared_ptr<SSL_CTX> context_{SSL_CTX_new(DTLS_method()), SSL_CTX_free};
  std::shared_ptr<SSL> ssl_{SSL_new(context_.get()), SSL_free};
};

/// Gives no session if the handshake fails.
HandshakeResult shake_hands(const Context& context, OpenSslEnd& theirs, bool we_call) {
  HandshakeResult ours;
  DatagramBatch out;
  Handshake handshake(context, out);
  if (we_call) handshake.call(Key(shared_key), IdentityKind::configured);
  bool listening = !we_call;
  for (int round_trip = 0; round_trip < 4; ++round_trip) {
    theirs.read(out.run(0, out.size()));
    out.clear();
    const Buffer answer = theirs.output();
    for (Bytes rest = answer; !rest.empty(); rest = rest.subspan(record_of(rest).whole.size())) {
      if (!listening) {
        if (handshake.take(record_of(rest)) == Handshake::Progress::established) {
          ours = handshake.finish();
        }
      } else if (handshake.listen(record_of(rest), {})) {
        listening = false;
        handshake.answer([](std::string_view) { return Key(shared_key); });
      }
    }
  }
  return ours;
}

/// A suite, whether libipsec-mb does the work, and whether we are the client. Not every build of
/// OpenSSL has AES-GCM with a key exchange, and the records are the same without one.
struct Records : testing::TestWithParam<std::tuple<const char*, bool, bool>> {
  void SetUp() override {
    const auto [suite, ipsec_mb, we_call] = GetParam();
    const AeadMaker maker = ipsec_mb ? ipsec_mb_aeads() : evp_aeads();
    if (!maker) GTEST_SKIP() << "no libipsec-mb";
    const Context context = *Context::create(suite, maker, true);
    ours = shake_hands(context, theirs, we_call);
    ASSERT_TRUE(ours.session);
    ASSERT_TRUE(SSL_is_init_finished(theirs.ssl()));
  }

  Buffer seal(Bytes text, Record::Type type = Record::Type::data) const {
    Buffer record(ours.session->record_size(text));
    EXPECT_TRUE(ours.session->seal(type, text, record));
    return record;
  }

  Session::Opened open(Bytes octets) {
    const auto record = parse_record(octets);
    return record ? ours.session->open(*record, space) : Session::Opened();
  }

  OpenSslEnd theirs{std::get<0>(GetParam()), !std::get<2>(GetParam())};
  HandshakeResult ours;
  Buffer space = Buffer(max_plaintext);
};

INSTANTIATE_TEST_SUITE_P(Dtls, Records,
                         testing::Combine(testing::Values("ECDHE-PSK-CHACHA20-POLY1305",
                                                          "PSK-AES128-GCM-SHA256",
                                                          "PSK-AES256-GCM-SHA384"),
                                          testing::Bool(), testing::Bool()));

TEST_P(Records, OfEverySizePassBothWays) {
  std::vector<std::size_t> sizes(2100);
  std::iota(sizes.begin(), sizes.end(), 1);
  sizes.insert(sizes.end(), {8963, max_plaintext - 1, max_plaintext});
  for (const std::size_t size : sizes) {
    const Buffer text = text_of_size(size);
    ASSERT_EQ(theirs.read(seal(text)), text) << size;
    ASSERT_TRUE(std::ranges::equal(open(theirs.write(text)).text, text)) << size;
  }
}

TEST_P(Records, SayGoodbyeBothWays) {
  theirs.read(seal(close_notify, Record::Type::alert));
  EXPECT_EQ(SSL_get_shutdown(theirs.ssl()), SSL_RECEIVED_SHUTDOWN);
  SSL_shutdown(theirs.ssl());
  EXPECT_EQ(open(theirs.output()).verdict, Verdict::closed);
}

TEST_P(Records, WithAnyBitChangedAreRefusedAndLeaveTheWindowAlone) {
  const Buffer genuine = theirs.write(text_of_size(70));
  for (std::size_t bit = 0; bit < 8 * genuine.size(); ++bit) {
    Buffer changed = genuine;
    changed[bit / 8] ^= 1U << bit % 8;
    EXPECT_FALSE(open(changed).genuine()) << bit;
  }
  EXPECT_EQ(open(genuine).verdict, Verdict::data);
}

TEST_P(Records, OfAnotherEpochOrOfOurOwnAreForged) {
  Buffer record = theirs.write(text_of_size(70));
  for (const std::uint16_t epoch : {0, 2, 0xffff}) {
    store<std::uint16_t>(record, 3, epoch);
    EXPECT_EQ(open(record).verdict, Verdict::forged);
  }
  EXPECT_EQ(open(seal(text_of_size(70))).verdict, Verdict::forged);
}

TEST_P(Records, CountOnceInAnyOrderWithinTheWindow) {
  const Buffer too_old = theirs.write(text_of_size(1));
  std::vector<Buffer> records(ReplayWindow::size);
  for (Buffer& record : records) record = theirs.write(text_of_size(1));
  std::ranges::shuffle(records, std::mt19937(1));
  for (const Buffer& record : records) ASSERT_EQ(open(record).verdict, Verdict::data);
  for (const Buffer& record : records) ASSERT_EQ(open(record).verdict, Verdict::replayed);
  EXPECT_EQ(open(too_old).verdict, Verdict::replayed);
}

/// Under one nonce, equal texts would give equal ciphertexts.
TEST_P(Records, NeverShareANonce) {
  std::set<Buffer> ciphertexts;
  for (int i = 0; i < 70'000; ++i) {
    const Buffer record = seal(Buffer(16), i % 2 == 0 ? Record::Type::data : Record::Type::alert);
    const Bytes ciphertext = Bytes(record).last(16 + Aead::tag_size).first(16);
    ASSERT_TRUE(ciphertexts.emplace(ciphertext.begin(), ciphertext.end()).second) << i;
  }
}

TEST(Upgrade, ItsSuiteIsRefusedWithAStoredKey) {
  const Context context = *Context::create(cipher_suites(), evp_aeads(), true);
  for (const bool requests_upgrade : {false, true}) {
    OpenSslEnd theirs(upgrade_suite, true);
    if (requests_upgrade) request_upgrade(*theirs.ssl());
    EXPECT_FALSE(shake_hands(context, theirs, false).session);
  }
}

TEST(Upgrade, ItsKeyIsTheOneThatOpenSslExportsAndIsNewEachTime) {
  constexpr const char* suite = "ECDHE-PSK-CHACHA20-POLY1305";
  const Context context = *Context::create(suite, evp_aeads(), true);
  std::set<std::optional<Key>> keys{std::nullopt, Key(shared_key)};
  for (int i = 0; i < 2; ++i) {
    OpenSslEnd theirs(suite, true);
    offer_upgrade(*theirs.ssl());
    const std::optional<Key> key = shake_hands(context, theirs, false).upgrade_key;
    EXPECT_TRUE(key == export_upgrade_key(*theirs.ssl()));
    EXPECT_TRUE(keys.insert(key).second);
  }
}

TEST(ReplayWindow, AgreesWithASetOfAllThatHasCome) {
  constexpr std::uint64_t size = ReplayWindow::size;
  std::mt19937_64 random(1);
  ReplayWindow window;
  std::set<std::uint64_t> seen{3 * size};
  window.mark(3 * size);
  for (int i = 0; i < 200'000; ++i) {
    const std::uint64_t newest = *seen.rbegin();
    const std::array choices{newest + random() % 100, newest - random() % 100,
                             newest - size - 70 + random() % 140, newest - random() % size};
    const std::uint64_t next = i % 500 == 0 ? newest + random() % (3 * size) : choices.at(i % 4);
    const bool fresh = next + size > newest && !seen.contains(next);
    ASSERT_EQ(window.is_fresh(next), fresh) << i;
    if (!fresh) continue;
    window.mark(next);
    seen.insert(next);
  }
}

}  // namespace
}  // namespace bloat::daemon::dtls
