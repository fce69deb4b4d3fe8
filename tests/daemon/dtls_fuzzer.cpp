// Any octets as a datagram for the record reader of each cipher and library, as the text of a
// record, and as the next datagram of a handshake at either end.
#include "daemon/carrier/dtls/handshake.hpp"
#include "support/fuzz.hpp"

namespace bloat::test {
namespace {

using namespace daemon::dtls;

constexpr std::array ciphers{Cipher::aes_128_gcm, Cipher::aes_256_gcm, Cipher::chacha20_poly1305};
constexpr std::array<std::uint8_t, Key::size> key_octets{1, 2, 3};

/// Both directions have the same key, so any such session reads what another has sealed.
Session fixed_session(const AeadMaker& make_aead, Cipher cipher) {
  const auto key = [&] {
    return RecordKey(make_aead(cipher, Bytes(key_octets).first(key_size(cipher))),
                     Bytes(key_octets).first(RecordKey::iv_size(cipher)));
  };
  return {key(), key()};
}

Buffer sealed_by(Session& session, Record::Type type, Bytes text) {
  Buffer record(session.record_size(text));
  require(session.seal(type, text, record), "a text of any allowed size is sealed");
  return record;
}

void for_each_record(Bytes datagram, const std::function<void(const Record&)>& take) {
  while (const auto record = parse_record(datagram)) {
    take(*record);
    datagram = datagram.subspan(record->whole.size());
  }
}

void read_records(Bytes input, Cipher cipher) {
  static const AeadMaker fastest = fastest_aeads();
  static Buffer space(max_plaintext);
  static Buffer other_space(max_plaintext);
  Session session = fixed_session(fastest, cipher);
  Session reference = fixed_session(evp_aeads(), cipher);
  for_each_record(input, [&](const Record& record) {
    const Session::Opened opened = session.open(record, space);
    const Session::Opened expected = reference.open(record, other_space);
    require(opened.verdict == expected.verdict && std::ranges::equal(opened.text, expected.text),
            "both libraries read the same");
    require(!session.open(record, space).genuine(), "no record counts twice");
  });

  const Bytes text = input.first(std::min(input.size(), max_plaintext));
  for_each_record(sealed_by(session, Record::Type::data, text), [&](const Record& record) {
    const Session::Opened opened = fixed_session(evp_aeads(), cipher).open(record, space);
    require(opened.genuine() && std::ranges::equal(opened.text, text), "a text comes back");
  });
}

/// A client and a server, stopped after so many flights. The last of those is in `out`.
struct Handshaking {
  explicit Handshaking(std::size_t flights) {
    client.call(Key(key_octets), IdentityKind::configured);
    for (std::size_t sent = 1; sent < flights; ++sent) {
      const DatagramBatch flight = std::exchange(out, {});
      deliver(flight.run(0, flight.size()), sent % 2 == 1 ? server : client);
    }
  }

  void deliver(Bytes datagram, Handshake& to) {
    using enum Handshake::Progress;
    for_each_record(datagram, [&](const Record& record) {
      if (has_ended) return;
      Handshake::Progress progress = waiting;
      if (&to == &client || is_answered) {
        progress = to.take(record);
      } else if (record.hello_random() && to.listen(record, {})) {
        is_answered = true;
        progress = to.answer([](std::string_view) { return Key(key_octets); });
      }
      require(progress != established, "no handshake completes without the key");
      has_ended = progress == failed || progress == wrong_key;
    });
  }

  static const Context& context() {
    static const Context shared =
        *Context::create("ECDHE-PSK-CHACHA20-POLY1305", evp_aeads(), true);
    return shared;
  }

  static constexpr std::size_t max_flights = 5;
  DatagramBatch out;
  Handshake client{context(), out};
  Handshake server{context(), out};
  bool is_answered = false;
  bool has_ended = false;
};

}  // namespace

Buffer fuzz_seed(Choices& choices) {
  if (choices.up_to(1) == 0) {
    const Handshaking ends(choices.between(1, Handshaking::max_flights));
    return {ends.out[0].begin(), ends.out[0].end()};
  }
  Session session = fixed_session(evp_aeads(), ciphers.at(choices.up_to(ciphers.size() - 1)));
  Buffer datagram;
  for (std::size_t count = choices.between(1, 3); count > 0; --count) {
    const auto type = static_cast<Record::Type>(choices.between(20, 23));
    const Buffer record = sealed_by(session, type, Buffer(choices.pick({0, 2, 100, 1400})));
    datagram.insert(datagram.end(), record.begin(), record.end());
  }
  return datagram;
}

void fuzz(Bytes input) {
  for (const Cipher cipher : ciphers) read_records(input, cipher);

  // The type of the first message picks the point in the handshake where it is due.
  const auto first = parse_record(input);
  if (!first || first->type != Record::Type::handshake || first->body.empty()) return;
  constexpr std::uint8_t server_hello = 2;
  constexpr std::uint8_t client_key_exchange = 16;
  const std::uint8_t message = first->body[0];
  const std::size_t flights = message == client_key_exchange ? 4 : message == server_hello ? 3 : 1;
  Handshaking ends(flights);
  const bool is_for_server = message == client_key_exchange || first->hello_random();
  ends.deliver(input, is_for_server ? ends.server : ends.client);
}

}  // namespace bloat::test
