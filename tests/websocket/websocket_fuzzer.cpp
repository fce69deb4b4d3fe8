// The first octet says who speaks the rest: a caller, a proxy that we call, or a configuration.
#include <unistd.h>

#include "stream_log.hpp"
#include "support/fuzz.hpp"
#include "support/streams.hpp"

namespace bloat {
namespace {

using namespace std::string_view_literals;

enum class Speaker : std::uint8_t { caller, proxy, configuration };

void check_url(std::string_view text) {
  std::ignore = bypasses_proxy(text, "hub.example");
  std::ignore = parse_proxy_url(text);
  const std::optional<Url> url = parse_websocket_url(text);
  if (!url) return;
  test::require(to_string(*url).find_first_of("\r\n ") == std::string::npos, "a URL is one word");
  test::require(parse_websocket_url(to_string(*url)) == url, "a URL prints");
}

void check_stream(Speaker speaker, Bytes spoken) {
  static test::StreamLog log;
  log.closed_for.reset();
  log.octets.clear();
  auto [ours, theirs] = test::connected_sockets();
  std::ignore = write(theirs.get(), spoken.data(), spoken.size());
  if (speaker == Speaker::caller) {
    log.streams.accept(std::move(ours));
  } else {
    const HostName host{"hub", Port{80}};
    log.streams.dial(std::move(ours), {{"ws", "", host}, Url{"http", "a:b", host}});
  }
  // Beast answers each ping, and would wait if nobody took the answers.
  shutdown(theirs.get(), spoken.size() > 1024 ? SHUT_RDWR : SHUT_WR);
  test::require(log.await([] { return log.closed_for.has_value(); }),
                "a stream ends with its input");
  test::require(log.largest_message <= daemon::max_stream_message, "messages are bounded");
  test::require(log.closed_for.value_or("").find_first_of("\n\x1b") == std::string::npos,
                "the cause is safe to log");
}

}  // namespace

Buffer test::fuzz_seed(Choices& choices) {
  return to_buffer(as_octets(choices.pick(
      {"\0GET / HTTP/1.1\r\nHost: a\r\nUpgrade: websocket\r\nConnection: upgrade\r\n"
       "Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n"
       "\x82\x82\0\0\0\0hi\x89\x80\0\0\0\0"sv,
       "\1HTTP/1.0 200 Established\r\n\r\n"sv, "\1HTTP/1.1 407 No\r\nServer: a\r\n\r\n"sv,
       "\2wss://[2001:db8::1]:8443/bloat"sv, "\2http://a:%62@proxy.example:3128"sv})));
}

void test::fuzz(Bytes input) {
  if (input.empty()) return;
  const auto speaker = static_cast<Speaker>(input[0] % 3);
  if (speaker == Speaker::configuration) return check_url(as_text(input.subspan(1)));
  check_stream(speaker, input.subspan(1));
}

}  // namespace bloat
