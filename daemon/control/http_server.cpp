#include "daemon/control/http_server.hpp"

#include <microhttpd.h>
#include <pthread.h>

#include <csignal>
#include <exception>

#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

int socket_of(MHD_Connection* connection) {
  return MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
}

// Before a request has come, so that strangers cannot sit on all the places.
void screen_client(void* site, MHD_Connection* connection, void** /*context*/,
                   MHD_ConnectionNotificationCode event) {
  if (event != MHD_CONNECTION_NOTIFY_STARTED) return;
  const int socket = socket_of(connection);
  if (!static_cast<HttpServer::Site*>(site)->admits(socket)) ::shutdown(socket, SHUT_RDWR);
}

MHD_Result send_page(MHD_Connection* connection, Page page) {
  const std::unique_ptr<MHD_Response, decltype(&MHD_destroy_response)> response(
      MHD_create_response_from_buffer(page.body.size(), page.body.data(), MHD_RESPMEM_MUST_COPY),
      MHD_destroy_response);
  if (!response) return MHD_NO;
  MHD_add_response_header(response.get(), MHD_HTTP_HEADER_CONTENT_TYPE, page.media_type);
  MHD_add_response_header(response.get(), MHD_HTTP_HEADER_ALLOW, "GET, HEAD");
  return MHD_queue_response(connection, static_cast<unsigned>(page.status), response.get());
}

// Answering at the first call, before any body, makes the library close the connection afterwards.
MHD_Result answer_request(void* context, MHD_Connection* connection, const char* path,
                          const char* method, const char* /*version*/, const char* /*upload*/,
                          std::size_t* /*upload_size*/, void** /*request*/) {
  const auto& site = *static_cast<HttpServer::Site*>(context);
  if (!site.admits(socket_of(connection))) return MHD_NO;
  try {
    const std::string_view verb = method;
    const bool reads = verb == MHD_HTTP_METHOD_GET || verb == MHD_HTTP_METHOD_HEAD;
    return send_page(connection,
                     reads ? site.page(path) : Page{HttpStatus::method_not_allowed, "use GET\n"});
  } catch (const std::exception& failure) {
    log::error("cannot answer a request for the status: {}", failure.what());
    return MHD_NO;
  }
}

bool is_unix_socket(int socket) {
  int family = 0;
  socklen_t size = sizeof family;
  return ::getsockopt(socket, SOL_SOCKET, SO_DOMAIN, &family, &size) == 0 && family == AF_UNIX;
}

}  // namespace

void HttpServer::Stop::operator()(MHD_Daemon* daemon) const { MHD_stop_daemon(daemon); }

Result<HttpServer> HttpServer::start(UniqueFd listener, Site site) {
  HttpServer server;
  server.site_ = std::make_unique<Site>(std::move(site));
  const unsigned per_address = is_unix_socket(listener.get()) ? 0 : max_clients_per_address;

  sigset_t all;
  sigset_t before;
  ::sigfillset(&all);
  ::pthread_sigmask(SIG_SETMASK, &all, &before);
  // clang-format off
  server.daemon_.reset(MHD_start_daemon(
      MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC, 0, nullptr, nullptr,
      answer_request, server.site_.get(),
      MHD_OPTION_LISTEN_SOCKET, listener.release(),
      MHD_OPTION_NOTIFY_CONNECTION, screen_client, server.site_.get(),
      MHD_OPTION_CONNECTION_LIMIT, max_clients,
      MHD_OPTION_PER_IP_CONNECTION_LIMIT, per_address,
      MHD_OPTION_CONNECTION_TIMEOUT, static_cast<unsigned>(idle_timeout.count()),
      MHD_OPTION_END));
  // clang-format on
  const Errno error{errno};
  ::pthread_sigmask(SIG_SETMASK, &before, nullptr);

  if (!server.daemon_) return Error{"cannot start the status server: " + to_string(error)};
  return server;
}

}  // namespace bloat::daemon
