#include "daemon/control/server.hpp"

#include <netinet/in.h>
#include <sys/eventfd.h>

#include "common/status/status_socket.hpp"
#include "daemon/control/http_server.hpp"
#include "daemon/control/mailbox.hpp"
#include "daemon/control/stations.hpp"
#include "daemon/control/status_forms.hpp"
#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

bool set_socket_flag(const UniqueFd& socket, int level, int option, int value) {
  return ::setsockopt(socket.get(), level, option, &value, sizeof value) == 0;
}

bool bind_now_or_ahead(const UniqueFd& socket, const SocketAddress& address) {
  sockaddr_storage native{};
  const socklen_t size = address.to_native(native);
  const auto bind = [&] {
    return ::bind(socket.get(), reinterpret_cast<sockaddr*>(&native), size);
  };
  if (bind() == 0) return true;
  if (errno != EADDRNOTAVAIL) return false;
  log::warning("metrics will be served once this host has the address {}", address.address);
  return set_socket_flag(socket, IPPROTO_IP, IP_FREEBIND, 1) && bind() == 0;
}

Result<UniqueFd> listen_for_metrics(const SocketAddress& address) {
  UniqueFd listener(
      ::socket(address.address.family(), SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
  if (listener && set_socket_flag(listener, SOL_SOCKET, SO_REUSEADDR, 1) &&
      (!address.address.is_v6() || set_socket_flag(listener, IPPROTO_IPV6, IPV6_V6ONLY, 0)) &&
      bind_now_or_ahead(listener, address) && ::listen(listener.get(), SOMAXCONN) == 0) {
    return listener;
  }
  const Errno error{errno};
  return Error{fmt::format("cannot serve metrics on {}: {} (give --metrics another port)",
                           to_string(address), to_string(error))};
}

bool is_root_or_our_user(int socket) {
  const auto client = credentials_of_peer(socket);
  return client && (client->uid == 0 || client->uid == ::geteuid());
}

Page page_from(Mailbox& mailbox, std::string (*render)(const Status&), const char* media_type) {
  const auto status = mailbox.fetch();
  if (!status) return {HttpStatus::unavailable, "the packet loop does not answer\n"};
  return {HttpStatus::ok, render(*status), media_type};
}

Page public_page(Mailbox& mailbox, std::string_view path) {
  if (path != metrics_path) return {HttpStatus::not_found, "the metrics are at /metrics\n"};
  return page_from(mailbox, status_as_metrics, "text/plain; version=0.0.4; charset=utf-8");
}

Page private_page(Mailbox& mailbox, std::string_view path) {
  if (path == text_path) return page_from(mailbox, status_as_text, "text/plain; charset=utf-8");
  if (path == json_path) return page_from(mailbox, status_as_json, "application/json");
  if (path == stations_path)
    return page_from(mailbox, stations_as_text, "text/plain; charset=utf-8");
  if (path == stations_json_path) return page_from(mailbox, stations_as_json, "application/json");
  return public_page(mailbox, path);
}

}  // namespace

struct ControlServer::State {
  explicit State(UniqueFd wakeup) : mailbox(std::move(wakeup)) {}
  ~State() { mailbox.close(); }  // Or a server could not stop while it waits for a snapshot.

  Result<void> serve(UniqueFd listener, bool (*admits)(int),
                     Page (*page)(Mailbox&, std::string_view)) {
    auto server =
        HttpServer::start(std::move(listener), {admits, std::bind_front(page, std::ref(mailbox))});
    if (!server) return server.error();
    servers.push_back(std::move(*server));
    return {};
  }

  Mailbox mailbox;
  UniqueFd status_listener;
  UniqueFd metrics_listener;
  std::vector<HttpServer> servers;
};

ControlServer::ControlServer(std::unique_ptr<State> state) : state_(std::move(state)) {}
ControlServer::ControlServer(ControlServer&&) noexcept = default;
ControlServer& ControlServer::operator=(ControlServer&&) noexcept = default;
ControlServer::~ControlServer() = default;

Result<ControlServer> ControlServer::open(const FixedSettings& settings) {
  UniqueFd wakeup(::eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK));
  if (!wakeup) return Error{"cannot make an eventfd: " + to_string(Errno{errno})};
  auto state = std::make_unique<State>(std::move(wakeup));

  auto status = listen_for_status(settings.interface);
  if (!status) return status.error();
  state->status_listener = std::move(*status);
  if (settings.metrics) {
    auto metrics = listen_for_metrics(*settings.metrics);
    if (!metrics) return metrics.error();
    state->metrics_listener = std::move(*metrics);
  }
  return ControlServer(std::move(state));
}

Result<void> ControlServer::start() {
  auto started =
      state_->serve(std::move(state_->status_listener), is_root_or_our_user, private_page);
  if (!started || !state_->metrics_listener) return started;
  const auto anybody = [](int /*socket*/) { return true; };
  return state_->serve(std::move(state_->metrics_listener), anybody, public_page);
}

int ControlServer::request_descriptor() const { return state_->mailbox.descriptor(); }

void ControlServer::publish(Status status) { state_->mailbox.post(std::move(status)); }

}  // namespace bloat::daemon
