#pragma once

#include "daemon/carrier/websocket/connection.hpp"

#include <fmt/core.h>

#include <boost/asio/read_until.hpp>
#include <boost/asio/write.hpp>

#include "bloat/base/text.hpp"

namespace bloat::daemon {

/// The steps by which a client opens a Connection: TCP, the proxy's CONNECT, TLS, and the upgrade.
class Call : public std::enable_shared_from_this<Call> {
 public:
  Call(std::shared_ptr<Connection> connection, DialPlan plan)
      : connection_(std::move(connection)), plan_(std::move(plan)) {}

  void start() {
    tcp().async_wait(Transport::Socket::wait_write, [self = shared_from_this()](Code code) {
      boost::asio::detail::socket_option::integer<SOL_SOCKET, SO_ERROR> error;
      if (!code) std::ignore = self->tcp().get_option(error, code);
      if (!code) code.assign(error.value(), boost::system::system_category());
      if (code) return self->fail(self->plan_.proxy ? "cannot reach the proxy: " : "", code);
      self->plan_.proxy ? self->ask_proxy(*self->plan_.proxy) : self->secure();
    });
  }

 private:
  using Code = Transport::Code;
  static constexpr std::size_t max_proxy_answer = 8192;

  Transport& transport() { return connection_->socket.next_layer(); }
  Transport::Socket& tcp() { return transport().socket; }
  void fail(const std::string& step, Code code) { connection_->fail(step + code.message()); }

  void ask_proxy(const Url& proxy) {
    text_ = fmt::format("CONNECT {0} HTTP/1.1\r\nHost: {0}\r\n", to_string(plan_.url.host));
    if (!proxy.credentials.empty()) {
      text_ += fmt::format("Proxy-Authorization: Basic {}\r\n", in_base64(proxy.credentials));
    }
    text_ += "\r\n";
    boost::asio::async_write(transport(), boost::asio::buffer(text_),
                             [self = shared_from_this()](Code code, std::size_t) {
                               code ? self->fail("the proxy hung up: ", code) : self->hear_proxy();
                             });
  }

  // The server speaks only after we have, so nothing can follow the proxy's answer.
  void hear_proxy() {
    text_.clear();
    boost::asio::async_read_until(
        transport(), boost::asio::dynamic_buffer(text_, max_proxy_answer), "\r\n\r\n",
        [self = shared_from_this()](Code code, std::size_t) {
          if (code) return self->fail("the proxy gave no answer: ", code);
          const std::string status = self->text_.substr(0, self->text_.find('\r'));
          if (status.starts_with("HTTP/1.") && status.find(" 2") == 8) return self->secure();
          self->connection_->fail("the proxy refuses: " + printable(status));
        });
  }

  void secure() {
    namespace ssl = boost::asio::ssl;
    if (plan_.url.scheme != "wss") return upgrade();
    ssl::context authorities(ssl::context::tls_client);
    Code code;
    plan_.ca_file.empty() ? authorities.set_default_verify_paths(code)
                          : authorities.load_verify_file(plan_.ca_file, code);
    if (code)
      return connection_->fail("cannot read certificates from " + printable(plan_.ca_file, 200));
    authorities.set_verify_mode(ssl::verify_peer);

    SSL* session = transport().tls.emplace(tcp(), authorities).native_handle();
    const std::string& host = plan_.url.host.name;
    const bool named =
        IpAddress::parse(host)
            ? X509_VERIFY_PARAM_set1_ip_asc(SSL_get0_param(session), host.c_str()) == 1
            : SSL_set1_host(session, host.c_str()) == 1 &&
                  SSL_set_tlsext_host_name(session, host.c_str()) == 1;
    if (!named) return connection_->fail("TLS cannot check that name");
    transport().tls->async_handshake(
        Transport::Tls::client, [self = shared_from_this(), session](Code outcome) {
          if (!outcome) return self->upgrade();
          const long verdict = SSL_get_verify_result(session);
          if (verdict == X509_V_OK) return self->fail("TLS failed: ", outcome);
          self->connection_->fail(fmt::format("its certificate is refused: {} (see ca-file)",
                                              X509_verify_cert_error_string(verdict)));
        });
  }

  void upgrade() {
    connection_->socket.async_handshake(
        response_, to_string(plan_.url.host), plan_.url.path,
        [self = shared_from_this()](Code code) {
          if (code != boost::beast::websocket::error::upgrade_declined) {
            return self->connection_->open(code);
          }
          self->connection_->fail(fmt::format("it answers with HTTP status {}, not with WebSocket",
                                              self->response_.result_int()));
        });
  }

  static std::string in_base64(const std::string& text) {
    std::string encoded(4 * ((text.size() + 2) / 3) + 1, '\0');
    encoded.resize(EVP_EncodeBlock(reinterpret_cast<unsigned char*>(encoded.data()),
                                   as_octets(text).data(), static_cast<int>(text.size())));
    return encoded;
  }

  std::shared_ptr<Connection> connection_;
  const DialPlan plan_;
  std::string text_;
  boost::beast::websocket::response_type response_;
};

}  // namespace bloat::daemon
