#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "bloat/base/result.hpp"
#include "bloat/base/unique_fd.hpp"

struct MHD_Daemon;

namespace bloat::daemon {

enum class HttpStatus : std::uint16_t {
  ok = 200,
  not_found = 404,
  method_not_allowed = 405,
  unavailable = 503,
};

struct Page {
  HttpStatus status = HttpStatus::ok;
  std::string body;
  const char* media_type = "text/plain; charset=utf-8";
};

/// Answers GET and HEAD through libmicrohttpd, on one thread of its own that takes no signals.
class HttpServer {
 public:
  static constexpr unsigned max_clients = 16;
  static constexpr unsigned max_clients_per_address = 4;
  static constexpr std::chrono::seconds idle_timeout{10};

  struct Site {
    /// Whether to talk to the client on this socket. Others are hung up on at once.
    std::function<bool(int socket)> admits;
    std::function<Page(std::string_view path)> page;
  };

  static Result<HttpServer> start(UniqueFd listener, Site site);

 private:
  struct Stop {
    void operator()(MHD_Daemon* daemon) const;
  };

  HttpServer() = default;

  std::unique_ptr<Site> site_;
  std::unique_ptr<MHD_Daemon, Stop> daemon_;
};

}  // namespace bloat::daemon
