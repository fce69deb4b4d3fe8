// A reply gives addresses only if it has the query's id, and only such as are written in it.
#include <algorithm>
#include <array>

#include "daemon/system/dns_reply.hpp"
#include "support/fuzz.hpp"

namespace bloat {
namespace {

/// Asks for the A records of "b".
constexpr std::array<std::uint8_t, 19> query{0x32, 0x52, 1, 0,   0, 1, 0, 0, 0, 0,
                                             0,    0,    1, 'b', 0, 0, 1, 0, 1};

}  // namespace

Buffer test::fuzz_seed(Choices& choices) {
  constexpr std::size_t flags = 2;
  constexpr std::size_t answer_count = 7;
  Buffer reply(query.begin(), query.end());
  reply[flags] |= 0x80;
  reply[answer_count] = static_cast<std::uint8_t>(choices.up_to(3));
  for (std::uint8_t host = 0; host < reply[answer_count]; ++host) {
    reply.insert(reply.end(), {0xc0, 12, 0, 1, 0, 1, 0, 0, 0, 60, 0, 4, 192, 0, 2, host});
  }
  return reply;
}

void test::fuzz(Bytes input) {
  const auto addresses = daemon::read_dns_reply(input, query);
  if (!addresses) return;
  require(input[0] == query[0] && input[1] == query[1], "the reply has the query's id");
  for (const IpAddress& address : *addresses) {
    require(as_text(input).find(as_text(address.octets())) != std::string_view::npos,
            "the address is in the reply");
  }
}

}  // namespace bloat
