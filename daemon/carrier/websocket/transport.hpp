#pragma once

#include <utility>  // Boost 1.74 uses std::exchange without it.

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/ssl.hpp>
#include <boost/beast/core/role.hpp>
#include <functional>
#include <memory>
#include <optional>

namespace bloat::daemon {

/// A TCP connection, perhaps with TLS, as a stream for Boost.Beast. It hides the types of buffers
/// and handlers from the layers below, so that they and Beast are each compiled only once.
class Transport {
 public:
  using Socket = boost::asio::ip::tcp::socket;
  using Tls = boost::asio::ssl::stream<Socket&>;
  using Code = boost::system::error_code;
  using executor_type = Socket::executor_type;

  explicit Transport(boost::asio::io_context& io) : socket(io) {}

  executor_type get_executor() { return socket.get_executor(); }

  template <class Buffers, class Handler>
  void async_read_some(const Buffers& buffers, Handler&& handler) {
    const auto parts = first_parts<boost::asio::mutable_buffer>(buffers);
    Done done = erased(std::forward<Handler>(handler));
    tls ? tls->async_read_some(parts, std::move(done))
        : socket.async_read_some(parts, std::move(done));
  }

  template <class Buffers, class Handler>
  void async_write_some(const Buffers& buffers, Handler&& handler) {
    const auto parts = first_parts<boost::asio::const_buffer>(buffers);
    Done done = erased(std::forward<Handler>(handler));
    tls ? tls->async_write_some(parts, std::move(done))
        : socket.async_write_some(parts, std::move(done));
  }

  void close() {
    Code ignored;
    std::ignore = socket.close(ignored);
  }

  /// Beast calls this after the closing handshake.
  template <class Handler>
  friend void async_teardown(boost::beast::role_type /*role*/, Transport& transport,
                             Handler&& handler) {
    transport.close();
    boost::asio::post(transport.get_executor(),
                      [done = std::forward<Handler>(handler)]() mutable { done(Code()); });
  }

  Socket socket;
  std::optional<Tls> tls;

  friend void beast_close_socket(Transport& transport) { transport.close(); }

 private:
  using Done = std::function<void(Code, std::size_t)>;

  /// A std::function must be copyable, and Beast's handlers are not.
  template <class Handler>
  static Done erased(Handler&& handler) {
    return [shared = std::make_shared<std::decay_t<Handler>>(std::forward<Handler>(handler))](
               Code code, std::size_t size) { (*shared)(code, size); };
  }

  template <class Part, class Buffers>
  static std::array<Part, 16> first_parts(const Buffers& buffers) {
    std::array<Part, 16> parts;
    auto next = boost::asio::buffer_sequence_begin(buffers);
    for (Part& part : parts) {
      if (next != boost::asio::buffer_sequence_end(buffers)) part = *next++;
    }
    return parts;
  }
};

}  // namespace bloat::daemon
