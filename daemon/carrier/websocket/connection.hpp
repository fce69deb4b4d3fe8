#pragma once

#include "daemon/carrier/websocket/transport.hpp"

#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/websocket.hpp>

#include "daemon/carrier/websocket/mailbox.hpp"

namespace bloat::daemon {

/// One WebSocket connection. Its functions run on the thread of the streams, and each operation
/// that is under way keeps it alive.
class Connection : public std::enable_shared_from_this<Connection> {
 public:
  using Code = Transport::Code;

  Connection(boost::asio::io_context& io, Switchboard& board, StreamId id)
      : socket(io), board_(board), id_(id) {
    socket.binary(true);
    socket.auto_fragment(false);
    socket.read_message_max(max_stream_message);
    socket.write_buffer_bytes(max_stream_message);
  }

  /// Ends a handshake, in either role.
  void open(Code code) {
    if (code) return fail(code.message());
    {
      const std::lock_guard lock(board_.mutex);
      mailbox.has_opened = true;
      board_.ring(id_, mailbox);
    }
    read();
  }

  void read() {
    socket.async_read(incoming_, [self = shared_from_this()](Code code, std::size_t) {
      code ? self->fail(code.message()) : self->deliver();
    });
  }

  void write() {
    if (next_ == outgoing_.size() && !take_outbox()) return;
    std::size_t count = 1;
    while (next_ + count < outgoing_.size() &&
           outgoing_.run(next_, count + 1).size() <= max_stream_message) {
      ++count;
    }
    const Bytes message = outgoing_.run(next_, count);
    next_ += count;
    socket.async_write(boost::asio::buffer(message.data(), message.size()),
                       [self = shared_from_this()](Code code, std::size_t) {
                         code ? self->fail(code.message()) : self->write();
                       });
  }

  void fail(const std::string& cause) {
    socket.next_layer().close();
    const std::lock_guard lock(board_.mutex);
    if (!mailbox.closed_for) mailbox.closed_for = cause;
    board_.ring(id_, mailbox);
  }

  /// Frees the buffers that are empty.
  void shrink() {
    const std::lock_guard lock(board_.mutex);
    if (mailbox.inbox.empty()) mailbox.inbox = {};
    if (!mailbox.is_writing) mailbox.outbox = outgoing_ = {};
  }

  boost::beast::websocket::stream<Transport, false> socket;
  StreamMailbox mailbox;

 private:
  static constexpr std::size_t max_inbox_octets = 512 << 10;

  void deliver() {
    std::unique_lock lock(board_.mutex);
    boost::asio::buffer_copy(
        boost::asio::buffer(mailbox.inbox.add(incoming_.size()).data(), incoming_.size()),
        incoming_.data());
    incoming_.clear();
    mailbox.is_paused = !mailbox.is_trusted || mailbox.inbox.octets() >= max_inbox_octets ||
                        mailbox.inbox.size() >= max_inbox_octets / 64;
    board_.ring(id_, mailbox);
    if (mailbox.is_paused) return;
    lock.unlock();
    read();
  }

  bool take_outbox() {
    const std::lock_guard lock(board_.mutex);
    outgoing_.clear();
    next_ = 0;
    std::swap(outgoing_, mailbox.outbox);
    if (std::exchange(mailbox.was_full, false)) board_.ring(id_, mailbox);
    return mailbox.is_writing = !outgoing_.empty();
  }

  Switchboard& board_;
  const StreamId id_;
  boost::beast::flat_buffer incoming_;
  DatagramBatch outgoing_;
  std::size_t next_ = 0;
};

}  // namespace bloat::daemon
