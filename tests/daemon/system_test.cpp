#include <gtest/gtest.h>
#include <sys/eventfd.h>
#include <sys/socket.h>

#include "daemon/system/moderated_watch.hpp"
#include "daemon/system/resolver.hpp"

namespace bloat::daemon {
namespace {

// Numbers stand in for names, so that no name server is asked.
TEST(Resolver, AnswersEachQuestionOnceThoughTheyOutnumberItsThreads) {
  constexpr std::size_t count = 50;
  EventLoop loop;
  std::size_t answered = 0;
  Resolver resolver(loop, AF_INET, SocketMark::none,
                    [&](const HostName& host, const Resolver::Answer& answer) {
                      if (++answered == count) loop.stop();
                      ASSERT_TRUE(answer);
                      EXPECT_EQ(to_string(answer->at(0)), host.name + ":3252");
                    });
  for (std::size_t i = 0; i < 2 * count; ++i) {
    resolver.look_up({"192.0.2." + std::to_string(i % count), Port{3252}});
  }
  loop.run();
  EXPECT_TRUE(resolver.idle());
}

TEST(ModeratedWatch, ComesBackAfterAStreamAndThenListensAgain) {
  EventLoop loop;
  const UniqueFd event(eventfd(1, EFD_NONBLOCK));
  std::vector<bool> was_readable;
  std::optional<ModeratedWatch> watch;
  watch.emplace(loop, event.get(), [&] {
    eventfd_t value = 0;
    was_readable.push_back(eventfd_read(event.get(), &value) == 0);
    watch->note_batch(was_readable.size() == 1 ? 1000 : 0, true);
    if (was_readable.size() == 2) eventfd_write(event.get(), 1);
    if (was_readable.size() == 3) loop.stop();
  });
  loop.run();
  EXPECT_EQ(was_readable, (std::vector{true, false, true}));
}

}  // namespace
}  // namespace bloat::daemon
