// The input is the options of a notice, which go to every reader of those.
#include "daemon/mesh/candidates.hpp"
#include "daemon/mesh/site_directory.hpp"
#include "sites.hpp"
#include "support/fuzz.hpp"
#include "support/streams.hpp"

namespace bloat {
namespace {

using namespace daemon;

template <class Message>
std::optional<Message> read_and_write_back(const Notice& notice) {
  std::optional<Message> message = Message::read(notice);
  if (!message) return message;
  const NoticeOptions written = message->write();
  const std::optional<Message> again = Message::read({.options = written.octets()});
  test::require(again && std::ranges::equal(again->write().octets(), written.octets()),
                "a message that was read can be passed on");
  return message;
}

}  // namespace

Buffer test::fuzz_seed(Choices& choices) {
  const Buffer roster = roster_of(choices.between(1, 7));
  const SocketAddress place{Ipv4Address{{192, 0, 2, 1}}, Port{3252}};
  const Key key(std::array<std::uint8_t, Key::size>{1});
  return to_buffer(
      choices
          .pick({RosterPiece{1, static_cast<std::uint32_t>(roster.size()), 0, 0, roster}.write(),
                 RosterReceipt{1, 2}.write(), PathRequest{"s1", {place}}.write(),
                 Introduction{"s1", key, {place}, place}.write(), StationHint{"s1"}.write()})
          .octets());
}

void test::fuzz(Bytes input) {
  const Notice notice{.options = input.first(std::min(input.size(), max_notice_options))};
  read_and_write_back<RosterReceipt>(notice);
  read_and_write_back<PathRequest>(notice);
  read_and_write_back<StationHint>(notice);
  if (const auto site = read_and_write_back<Introduction>(notice)) {
    require(candidates_for(*site, {}).size() <= max_candidates, "probes are few");
  }
  if (const auto piece = read_and_write_back<RosterPiece>(notice)) {
    SiteDirectory directory;
    require(directory.take(*piece).receipt.held <= piece->total, "no more is held than there is");
    for (const Route& route : directory.routes(Layer::ip)) {
      require(route.network.length > 1, "a hub cannot give a default route");
    }
  }
}

}  // namespace bloat
