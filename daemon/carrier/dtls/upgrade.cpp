#include "daemon/carrier/dtls/upgrade.hpp"

#include <openssl/ssl.h>

#include <algorithm>

#include "bloat/base/text.hpp"

namespace bloat::daemon::dtls {
namespace {

// ALPN lists of one name each, after its length.
constexpr std::string_view offer_protocol =
    "\x0f"
    "bloat-aes-offer";
constexpr std::string_view request_protocol =
    "\x11"
    "bloat-aes-upgrade";
constexpr std::string_view exporter_label = "EXPERIMENTAL bloat aes upgrade";

/// If this fails for lack of memory, the session merely stays as it is.
void announce(SSL& client, std::string_view protocol) {
  SSL_set_alpn_protos(&client, as_octets(protocol).data(), protocol.size());
}

int select_offer(SSL*, const unsigned char** name, unsigned char* name_size,
                 const unsigned char* list, unsigned list_size, void*) {
  if (as_text(Bytes(list, list_size)) != offer_protocol) return SSL_TLSEXT_ERR_NOACK;
  *name = list + 1;
  *name_size = list[0];
  return SSL_TLSEXT_ERR_OK;
}

}  // namespace

void offer_upgrade(SSL& client) { announce(client, offer_protocol); }

void accept_upgrade_offers(SSL_CTX& context) {
  SSL_CTX_set_alpn_select_cb(&context, select_offer, nullptr);
}

std::optional<Key> export_upgrade_key(SSL& ssl) {
  const unsigned char* name = nullptr;
  unsigned name_size = 0;
  SSL_get0_alpn_selected(&ssl, &name, &name_size);
  if (as_text(Bytes(name, name_size)) != offer_protocol.substr(1) ||
      SSL_CIPHER_get_cipher_nid(SSL_get_current_cipher(&ssl)) != NID_chacha20_poly1305) {
    return std::nullopt;
  }
  std::array<std::uint8_t, Key::size> octets{};
  std::optional<Key> key;
  if (SSL_export_keying_material(&ssl, octets.data(), octets.size(), exporter_label.data(),
                                 exporter_label.size(), nullptr, 0, 0) == 1) {
    key.emplace(octets);
  }
  OPENSSL_cleanse(octets.data(), octets.size());
  return key;
}

void request_upgrade(SSL& client) {
  if (SSL_set_cipher_list(&client, upgrade_suite) == 1) announce(client, request_protocol);
}

bool accept_upgrade_request(SSL& server) {
  constexpr std::size_t list_length_size = 2;
  const unsigned char* extension = nullptr;
  std::size_t size = 0;
  const bool requested =
      SSL_client_hello_get0_ext(&server, TLSEXT_TYPE_application_layer_protocol_negotiation,
                                &extension, &size) == 1 &&
      size > list_length_size &&
      as_text(Bytes(extension, size).subspan(list_length_size)) == request_protocol;
  return requested && SSL_set_cipher_list(&server, upgrade_suite) == 1;
}

}  // namespace bloat::daemon::dtls
