#include "daemon/carrier/websocket/streams.hpp"

#include <netinet/tcp.h>

#include <cstring>
#include <thread>
#include <unordered_map>

#include "daemon/carrier/websocket/call.hpp"

namespace bloat::daemon {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t max_outbox_octets = 1 << 20;
/// On a slow stream, the outbox is full once its oldest message has waited this long.
constexpr auto max_outbox_delay = 20ms;
/// The kernel holds little that it cannot send yet, so that a ping need not wait behind it.
constexpr int max_unsent_octets = 64 << 10;
constexpr auto idle_before_shrinking = 2s;

void tune_for_packets(int socket) {
  const int on = 1;
  setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  setsockopt(socket, IPPROTO_TCP, TCP_NOTSENT_LOWAT, &max_unsent_octets, sizeof max_unsent_octets);
}

}  // namespace

struct Streams::State {
  /// The packet thread's view of a stream.
  struct Stream {
    std::shared_ptr<Connection> connection;
    bool is_open = false;
    bool is_busy = false;  // Since the last tick.
    std::optional<Time> last_busy;
  };

  ~State() {
    io.stop();
    if (thread.joinable()) thread.join();
  }

  /// Makes a stream of `socket`, and has the other thread call `begin` for it.
  StreamId add(UniqueFd socket, std::function<void(const std::shared_ptr<Connection>&)> begin) {
    // The thread starts only now, when the daemon has given up its privileges.
    if (!thread.joinable()) thread = std::thread([this] { io.run(); });
    const StreamId id{++last_id};
    auto connection = std::make_shared<Connection>(io, board, id);
    streams[id] = {connection};
    tune_for_packets(socket.get());
    boost::asio::post(io, [connection, begin = std::move(begin),
                           owner = std::make_shared<UniqueFd>(std::move(socket))] {
      Transport::Code code;
      // Asio uses the family only for calls that we do not make.
      std::ignore = connection->socket.next_layer().socket.assign(boost::asio::ip::tcp::v6(),
                                                                  owner->get(), code);
      if (code) return connection->fail(code.message());
      std::ignore = owner->release();
      begin(connection);
    });
    return id;
  }

  template <class Call>
  void post(const Stream& stream, Call call) {
    boost::asio::post(io, [connection = stream.connection, call] { call(*connection); });
  }

  Stream* find(StreamId id) {
    const auto found = streams.find(id);
    return found == streams.end() ? nullptr : &found->second;
  }

  void report(StreamId id, Events& events);

  Switchboard board;
  boost::asio::io_context io{1};
  boost::asio::executor_work_guard<boost::asio::io_context::executor_type> work{io.get_executor()};
  std::thread thread;

  std::uint64_t last_id = 0;
  std::unordered_map<StreamId, Stream> streams;
  std::vector<StreamId> with_news;
  DatagramBatch messages;
};

Streams::Streams() : state_(std::make_unique<State>()) {}
Streams::~Streams() = default;

int Streams::descriptor() const { return state_->board.bell.get(); }

StreamId Streams::accept(UniqueFd socket) {
  return state_->add(std::move(socket), [](const std::shared_ptr<Connection>& connection) {
    connection->socket.async_accept([connection](Transport::Code code) { connection->open(code); });
  });
}

StreamId Streams::dial(UniqueFd socket, DialPlan plan) {
  const StreamId id = state_->add(
      std::move(socket), [plan = std::move(plan)](const std::shared_ptr<Connection>& connection) {
        std::make_shared<Call>(connection, plan)->start();
      });
  trust(id);
  return id;
}

void Streams::trust(StreamId id) {
  const State::Stream* stream = state_->find(id);
  const std::lock_guard lock(state_->board.mutex);
  if (stream != nullptr) stream->connection->mailbox.is_trusted = true;
}

void Streams::close(StreamId id) {
  auto entry = state_->streams.extract(id);
  if (!entry) return;
  // The other thread is the last to hold the connection, and so the one to destroy it.
  boost::asio::post(state_->io, [connection = std::move(entry.mapped().connection)] {
    connection->socket.next_layer().close();
  });
}

Streams::Queued Streams::send(StreamId id, Bytes records, Time now) {
  State::Stream* stream = state_->find(id);
  if (stream == nullptr || !stream->is_open) return Queued::closed;
  stream->is_busy = true;
  StreamMailbox& mailbox = stream->connection->mailbox;
  std::unique_lock lock(state_->board.mutex);
  if (mailbox.outbox.empty()) mailbox.outbox_since = now;
  const std::size_t queued = mailbox.outbox.octets();
  if (queued >= max_outbox_octets ||
      (queued >= max_stream_message / 4 && now - mailbox.outbox_since > max_outbox_delay)) {
    mailbox.was_full = true;
    return Queued::full;
  }
  std::memcpy(mailbox.outbox.add(records.size()).data(), records.data(), records.size());
  if (std::exchange(mailbox.is_writing, true)) return Queued::yes;
  lock.unlock();
  state_->post(*stream, [](Connection& connection) { connection.write(); });
  return Queued::yes;
}

void Streams::poll(Events& events) {
  State& state = *state_;
  {
    const std::lock_guard lock(state.board.mutex);
    if (state.board.with_news.empty()) return;
    eventfd_t rings = 0;
    eventfd_read(state.board.bell.get(), &rings);
    std::swap(state.with_news, state.board.with_news);
  }
  for (const StreamId id : state.with_news) state.report(id, events);
  state.with_news.clear();
}

/// Any of the events may close the stream.
void Streams::State::report(StreamId id, Events& events) {
  Stream* stream = find(id);
  if (stream == nullptr) return;
  StreamMailbox& mailbox = stream->connection->mailbox;
  std::unique_lock lock(board.mutex);
  mailbox.is_listed = false;
  const bool has_opened = std::exchange(mailbox.has_opened, false);
  const bool was_paused = std::exchange(mailbox.is_paused, false);
  const std::optional<std::string> closed_for = mailbox.closed_for;
  messages.clear();
  std::swap(messages, mailbox.inbox);
  lock.unlock();

  stream->is_open |= has_opened;
  stream->is_busy = true;
  if (was_paused) post(*stream, [](Connection& connection) { connection.read(); });
  if (has_opened) events.opened(id);
  for (std::size_t i = 0; i < messages.size() && find(id) != nullptr; ++i) {
    events.received(id, messages[i]);
  }
  if (closed_for && find(id) != nullptr) events.closed(id, *closed_for);
}

void Streams::tick(Time now) {
  for (auto& [id, stream] : state_->streams) {
    if (std::exchange(stream.is_busy, false)) stream.last_busy = now;
    if (now - stream.last_busy.value_or(now) < idle_before_shrinking) continue;
    stream.last_busy.reset();
    state_->post(stream, [](Connection& connection) { connection.shrink(); });
  }
}

}  // namespace bloat::daemon
