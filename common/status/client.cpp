#include "common/status/client.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <system_error>

#include "bloat/base/text.hpp"

namespace bloat {
namespace {

constexpr std::chrono::seconds client_timeout{10};
constexpr std::size_t max_reply_size = 64 << 20;

/// All that the daemon sends. It is nothing if the daemon will not talk to this user.
Result<std::string> exchange(const StatusListener& daemon, std::string_view path) {
  const auto deadline = std::chrono::steady_clock::now() + client_timeout;
  const timeval timeout{.tv_sec = client_timeout.count()};
  const UniqueFd socket(::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
  if (!socket ||
      ::setsockopt(socket.get(), SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof timeout) != 0 ||
      ::setsockopt(socket.get(), SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof timeout) != 0 ||
      connect_to(socket.get(), daemon.socket) != 0) {
    return Error{"cannot be reached: " + std::generic_category().message(errno)};
  }
  // Once a daemon has ended, anybody may take its socket's name.
  const auto listener = credentials_of_peer(socket.get());
  if (!listener || listener->pid != daemon.process.pid || listener->uid != daemon.process.uid) {
    return Error{"has ended"};
  }
  const std::string request = fmt::format("GET {} HTTP/1.0\r\n\r\n", path);
  // If this fails, the daemon has hung up, which reading will show.
  ::send(socket.get(), request.data(), request.size(), MSG_NOSIGNAL);

  std::string reply;
  std::array<char, 16384> piece{};
  while (std::chrono::steady_clock::now() < deadline) {
    const ssize_t size = ::recv(socket.get(), piece.data(), piece.size(), 0);
    if (size == 0 || (size < 0 && errno == ECONNRESET)) return reply;
    if (size > 0) reply.append(piece.data(), size);
    if (reply.size() > max_reply_size) return Error{"answers with more than any status holds"};
  }
  return Error{fmt::format("did not answer in {} s; is it stopped?", client_timeout.count())};
}

std::string printable_lines(std::string_view text) {
  std::string lines;
  while (!text.empty()) {
    const std::size_t length = std::min(text.find('\n'), text.size());
    lines += printable(text.substr(0, length), length) + '\n';
    text.remove_prefix(std::min(length + 1, text.size()));
  }
  return lines;
}

Result<std::string> body_of(std::string_view reply) {
  constexpr std::string_view blank_line = "\r\n\r\n";
  const std::size_t end = reply.find(blank_line);
  if (end == std::string_view::npos) return Error{"broke off its answer"};
  const std::string_view head = reply.substr(0, end + 2);
  const std::string_view body = reply.substr(end + blank_line.size());
  if (head.find(fmt::format("Content-Length: {}\r\n", body.size())) == std::string_view::npos) {
    return Error{"broke off its answer"};
  }
  if (!head.starts_with("HTTP/1.1 200 ") && !head.starts_with("HTTP/1.0 200 ")) {
    return Error{"says: " + printable(trim(body))};
  }
  return std::string(body);
}

Error about_daemon(const StatusListener& daemon, std::string_view what) {
  return {fmt::format("the daemon of {} {}", printable(daemon.socket.interface), what)};
}

}  // namespace

Result<std::vector<StatusPage>> fetch_pages(const std::vector<StatusListener>& daemons,
                                            std::string_view path) {
  std::vector<StatusPage> pages;
  for (const StatusListener& daemon : daemons) {
    const auto reply = exchange(daemon, path);
    if (!reply) return about_daemon(daemon, reply.error().cause);
    if (reply->empty() && ::geteuid() != 0) continue;
    auto body = body_of(*reply);
    if (!body) return about_daemon(daemon, body.error().cause);
    pages.push_back({daemon.process.pid, std::move(*body)});
  }
  if (pages.empty() && !daemons.empty()) {
    return about_daemon(daemons.front(), "answers only root and its own user; try sudo");
  }
  return pages;
}

Result<std::vector<std::string>> printable_pages(const std::vector<StatusListener>& daemons,
                                                 std::string_view path) {
  const auto pages = fetch_pages(daemons, path);
  if (!pages) return pages.error();
  std::vector<std::string> texts;
  for (const StatusPage& page : *pages) texts.push_back(printable_lines(page.body));
  return texts;
}

Result<std::vector<std::string>> ask_daemons(const std::optional<std::string>& interface,
                                             std::string_view path) {
  const auto listeners = find_listeners();
  if (!listeners) return listeners.error();
  const auto daemons = choose_daemons(*listeners, interface);
  if (!daemons) return daemons.error();
  return printable_pages(*daemons, path);
}

}  // namespace bloat
