#include "daemon/control/server.hpp"

#include <gtest/gtest.h>
#include <poll.h>

#include <future>

#include "common/status/client.hpp"
#include "common/status/status_socket.hpp"
#include "daemon/control/status_forms.hpp"

namespace bloat::daemon {
namespace {

/// The test's own thread plays the packet loop.
class StatusServer : public testing::Test {
 protected:
  void SetUp() override {
    auto opened = ControlServer::open(status.settings);
    ASSERT_TRUE(opened);
    server.emplace(std::move(*opened));
    ASSERT_TRUE(server->start());
  }

  auto ask() const {
    return std::async(std::launch::async, ask_daemons, status.settings.interface, text_path);
  }

  [[nodiscard]] bool is_asked(int milliseconds = 30'000) const {
    pollfd request{.fd = server->request_descriptor(), .events = POLLIN};
    return ::poll(&request, 1, milliseconds) == 1;
  }

  Status status{.settings = {.interface = "test" + std::to_string(::getpid())}};
  std::optional<ControlServer> server;
};

TEST_F(StatusServer, EachAnswerIsFresh) {
  for (status.reloads = 1; status.reloads <= 3; ++status.reloads) {
    EXPECT_FALSE(is_asked(0));
    auto answer = ask();
    ASSERT_TRUE(is_asked());
    server->publish(status);
    const auto pages = answer.get();
    ASSERT_TRUE(pages) << pages.error().cause;
    EXPECT_EQ(*pages, std::vector{status_as_text(status)});
  }
}

TEST_F(StatusServer, StopsWhileAClientWaits) {
  auto answer = ask();
  ASSERT_TRUE(is_asked());
  server.reset();
  EXPECT_FALSE(answer.get());
}

TEST_F(StatusServer, AnAnswerCannotSteerTheTerminal) {
  auto answer = ask();
  ASSERT_TRUE(is_asked());
  status.vector_kernel = "\x1b[2J";
  server->publish(status);
  const auto pages = answer.get();
  ASSERT_TRUE(pages);
  EXPECT_NE(pages->front().find("vector kernel: \\x1b[2J\n"), std::string::npos);
}

TEST_F(StatusServer, ARivalForTheNameIsReportedAndNotBelieved) {
  const auto rival = listen_for_status(status.settings.interface);
  ASSERT_TRUE(rival);
  const auto pages = ask().get();
  ASSERT_FALSE(pages);
  EXPECT_TRUE(pages.error().cause.starts_with("two programs claim"));
}

}  // namespace
}  // namespace bloat::daemon
