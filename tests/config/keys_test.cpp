#include <sys/stat.h>

#include "config/folder.hpp"

namespace bloat {
namespace {

class KeyFile : public ConfigFolder {
 protected:
  Result<Settings> load_key(std::string_view name) const {
    return load("carrier = udp\nkey-file = " + std::string(name));
  }
};

TEST_F(KeyFile, EachNewOneIsAnotherKey) {
  const auto first = parse_key_file(as_octets(*generate_key_file()));
  const auto second = parse_key_file(as_octets(*generate_key_file()));
  ASSERT_TRUE(first && second);
  EXPECT_TRUE(*first != *second);
}

TEST_F(KeyFile, ReadsTheSameHoweverItWasSaved) {
  std::string wide = "\xff\xfe";
  for (const char c : std::string(64, 'c') + "\r\n") wide += {c, '\0'};
  for (const std::string& saved :
       {std::string(64, 'C'), "\xef\xbb\xbf " + std::string(64, 'c') + "\r\n\r\n", wide}) {
    write("c.key", saved);
    EXPECT_TRUE(accepted(load_key("c.key")).reloadable.peers.at(0).key == key_of(0xcc));
  }
}

TEST_F(KeyFile, IsRefusedIfOthersCanReadIt) {
  for (const std::string mode : {"0640", "0604", "0620"}) {
    ASSERT_EQ(::chmod(path("a.key").c_str(), std::stoi(mode, nullptr, 8)), 0);
    EXPECT_EQ(refusal(load_key("a.key")),
              "lab.conf:2: key-file: others can read or change a.key "
              "(mode " +
                  mode + "); run: chmod 600 a.key");
  }
}

TEST_F(KeyFile, IsRefusedIfItIsNoKey) {
  for (const std::string& wrong : {std::string(), std::string(62, 'c'), std::string(65, 'c'),
                                   std::string(66, 'c'), std::string(63, 'c') + "g"}) {
    write("c.key", wrong);
    EXPECT_EQ(refusal(load_key("c.key")),
              "lab.conf:2: key-file: c.key is not a key: it must hold 64 hex digits and nothing "
              "else (make one with `bloat genkey`)");
  }
}

TEST_F(KeyFile, APipeWithoutAWriterIsNotWaitedFor) {
  ASSERT_EQ(::mkfifo(path("pipe").c_str(), 0600), 0);
  EXPECT_TRUE(refusal(load_key("pipe")).starts_with("lab.conf:2: key-file: pipe is not a key"));
}

TEST_F(KeyFile, AKeyInTheWrongPlaceIsNotQuoted) {
  const std::string key(64, 'd');
  for (const auto& loaded : {load_key(key), load(key), load("key = " + key), load("peer = " + key),
                             load_flags({key}), load_flags({"--config", path("a.key")})}) {
    ASSERT_FALSE(loaded);
    EXPECT_EQ(loaded.error().cause.find("dddddddd"), std::string::npos) << loaded.error().cause;
    EXPECT_EQ(loaded.error().cause.find("aaaaaaaa"), std::string::npos) << loaded.error().cause;
  }
}

}  // namespace
}  // namespace bloat
