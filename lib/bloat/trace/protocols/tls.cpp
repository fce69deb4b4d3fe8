// The TLS records that begin in a segment, and what its hellos say in clear.
#include "bloat/packet/tls.hpp"
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {
namespace {

constexpr Names tls_versions = "768=SSL 3.0|TLS 1.0|TLS 1.1|TLS 1.2|TLS 1.3";

void write_hello_extensions(FieldWriter& out, const TlsHelloView& hello) {
  constexpr const TlvFormat& format = TlsHelloView::extension_format;
  const auto names = format.find(hello.extensions, TlsHelloView::server_name);
  if (names && names->size() > 0) {
    out.put("server_name", as_text(names->part(5, names->u16(3)).octets));
  }
  if (const auto protocols = format.find(hello.extensions, TlsHelloView::alpn)) {
    const auto list = out.list("alpn");
    for (OctetView rest = protocols->part(2); rest.size() > 0; rest = rest.part(1 + rest.u8(0))) {
      out.put({}, as_text(rest.part(1, rest.u8(0)).octets));
    }
  }
  if (const auto versions = format.find(hello.extensions, TlsHelloView::supported_versions)) {
    out.numbers("supported_versions", versions->part(hello.is_client ? 1 : 0), 2);
  }
  const auto types = out.list("extension_types");
  out.require(format.for_each(hello.extensions,
                              [&](const Tlv& extension) { out.put({}, extension.type); }));
}

void write_hello(FieldWriter& out, const TlsHelloView& hello) {
  const auto group = out.group(hello.is_client ? "client_hello" : "server_hello");
  out.named("version", hello.version, tls_versions);
  out.hex("random", hello.random);
  out.hex("session_id", hello.session_id);
  out.numbers("cipher_suites", hello.cipher_suites, 2);
  out.require(hello.compression.size() > 0);
  write_hello_extensions(out, hello);
}

/// Whether a handshake record begins with a message in clear, and not with an encrypted one.
bool is_in_clear(const TlsRecordView& record, const Names& types) {
  const std::uint32_t length = record.body.unsigned_of(1, 3);
  return !types[record.body.u8(0)].empty() && record.body.size() >= 4 && length < 1 << 17;
}

/// Returns the record's first hello, if it has one.
std::optional<Tlv> write_tls_record(FieldWriter& out, const TlsRecordView& record,
                                    bool is_encrypted) {
  static constexpr Names types = "20=change cipher spec|alert|handshake|application data|heartbeat";
  static constexpr Names handshakes =
      "hello request|client hello|server hello|4=new session ticket|11=certificate|"
      "server key exchange|certificate request|server hello done|certificate verify|"
      "client key exchange|20=finished|22=certificate status";
  const auto item = out.item();
  out.named("type", record.type, types);
  out.named("version", record.version, tls_versions);
  out.put("length", record.length);
  if (record.type == TlsRecordView::alert && record.length == 2) {
    out.put("alert_level", record.body.u8(0));
    out.put("alert", record.body.u8(1));
  }
  std::optional<Tlv> hello;
  if (record.type != TlsRecordView::handshake || !is_in_clear(record, handshakes)) return hello;
  // Only a client that has been asked to retry sends a hello after a change of cipher.
  if (is_encrypted && record.body.u8(0) != TlsHelloView::client_hello) return hello;
  const auto list = out.list("handshakes");
  TlsRecordView::handshake_format.for_each(record.body, [&](const Tlv& handshake) {
    const auto entry = out.item();
    out.named("type", handshake.type, handshakes);
    out.put("length", static_cast<std::int64_t>(handshake.length));
    const bool is_hello = handshake.type == TlsHelloView::client_hello ||
                          handshake.type == TlsHelloView::server_hello;
    if (is_hello && !hello) hello = handshake;
  });
  return hello;
}

void write_tls(FieldWriter& out, const Message& message) {
  std::optional<Tlv> hello;
  {
    const auto records = out.list("records");
    bool is_encrypted = false;
    for (OctetView rest = message; rest.size() > 0;) {
      const TlsRecordView record{rest};
      if (!out.require(record.is_plausible())) break;
      const auto its_hello = write_tls_record(out, record, is_encrypted);
      if (!hello) hello = its_hello;
      is_encrypted |= record.type == TlsRecordView::change_cipher_spec;
      const std::size_t size = TlsRecordView::header_size + record.length;
      out.require(size <= rest.size(), Flaw::truncated);
      rest = rest.part(size);
    }
  }
  if (!hello) return;
  write_hello(out, {hello->value, hello->type == TlsHelloView::client_hello});
  out.require(hello->value.size() == hello->length, Flaw::truncated);
}

}  // namespace

const Dissector tls_dissector{"tls", write_tls};

}  // namespace bloat::trace
