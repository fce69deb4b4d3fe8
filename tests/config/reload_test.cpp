#include "config/folder.hpp"

namespace bloat {
namespace {

class Reloading : public ConfigFolder {
 protected:
  Result<Reload> reload(std::string_view before, std::string_view after) const {
    auto loader = loader_for({"--config", write("lab.conf", before)});
    const Settings running = accepted(loader->load());
    write("lab.conf", after);
    return loader->reload(running.fixed);
  }
};

TEST_F(Reloading, TakesNewKeys) {
  const auto reloaded =
      reload("carrier = udp\nkey-file = a.key", "carrier = udp\nkey-file = b.key");
  ASSERT_TRUE(reloaded);
  EXPECT_TRUE(reloaded->settings.peers.at(0).key == key_of(0xbb));
  EXPECT_TRUE(reloaded->needs_restart.empty());
}

TEST_F(Reloading, AppliesWhatItCanAndNamesTheRest) {
  const auto reloaded = reload("link = eth0", "link = eth1\nmtu = 1400\nlog-level = error");
  ASSERT_TRUE(reloaded);
  EXPECT_EQ(reloaded->settings.log_level, LogLevel::error);
  EXPECT_EQ(reloaded->needs_restart, (std::vector<std::string_view>{"mtu", "link"}));
}

TEST_F(Reloading, RefusesPeersThatDoNotSuitTheRunningDaemon) {
  const auto expect_obstacle = [&](const char* before, const char* after, const std::string& key) {
    EXPECT_EQ(refusal(reload(before, after)),
              "lab.conf: the change to " + key + " needs a restart, and the peers depend on it");
  };
  expect_obstacle("link = eth0", "carrier = udp\npeer = 192.0.2.2", "carrier");
  expect_obstacle("link = eth0", "link = eth0\nmode = tap", "mode");
  expect_obstacle("link = eth0\nstrict", "link = eth0\nframing = hessian", "strict");
  expect_obstacle("carrier = udp\nkey-file = a.key", "carrier = udp\npeer = 192.0.2.2", "key-file");
}

}  // namespace
}  // namespace bloat
