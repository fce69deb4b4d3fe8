#include "daemon/recorder/recorder.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include <thread>

#include "bloat/base/unique_fd.hpp"
#include "support/files.hpp"
#include "trace/expectations.hpp"

namespace bloat::daemon {
namespace {

namespace fs = std::filesystem;
using trace::has;

class RecorderTest : public testing::Test {
 protected:
  RecorderTest() { fs::create_directory(folder); }
  ~RecorderTest() override { fs::remove_all(folder); }

  static std::unique_ptr<Recorder> open(const RecorderSettings& settings) {
    return *Recorder::open(settings);
  }

  static void await(const std::function<bool()>& condition) {
    for (int tries = 0; !condition(); ++tries) {
      ASSERT_LT(tries, 6000);
      std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
  }

  static std::string content(const fs::path& path) {
    return std::string(as_text(test::read_file(path)));
  }

  const fs::path folder = fs::temp_directory_path() / ("recorder-" + std::to_string(::getpid()));
  const Buffer packet = test::tcp_packet({.payload = Buffer(1000)});
};

TEST_F(RecorderTest, WritesPacketsAndDropsWithTheirReasons) {
  for (const char* const name : {"t.xml", "t.jsonl", "t.mbox", "t"}) {
    auto recorder = open({folder / name});
    recorder->packet(Recorder::Way::out, packet);
    recorder->dropped_datagram(Recorder::Way::in, as_octets("<?xml junk"), "truncated");
    recorder.reset();
    const std::string json = trace::rewritten(content(folder / name), trace::Format::jsonl);
    EXPECT_TRUE(has(json, "\"direction\":\"out\""));
    EXPECT_TRUE(has(json, "\"src\":40000"));
    EXPECT_TRUE(has(json, "\"dropped\":\"truncated\""));
  }
}

TEST_F(RecorderTest, KeepsABoundedNumberOfCompleteFiles) {
  auto recorder = open({folder / "t.xml", 10'000, 3});
  for (int i = 0; i < 99; ++i) recorder->packet(Recorder::Way::in, packet);
  await([&] { return recorder->written() == 99; });
  recorder.reset();
  EXPECT_EQ(std::distance(fs::directory_iterator(folder), {}), 3);
  for (const char* const name : {"t.xml.1", "t.xml.2"}) {
    EXPECT_LT(fs::file_size(folder / name), 14'000);
    EXPECT_FALSE(trace::frames_in(content(folder / name)).empty());
  }
}

TEST_F(RecorderTest, KeepsTheFileOfTheRunBefore) {
  open({folder / "t.pcap"})->packet(Recorder::Way::in, packet);
  open({folder / "t.pcap"});
  EXPECT_EQ(trace::frames_in(content(folder / "t.pcap.1")).size(), 1);
}

TEST_F(RecorderTest, CountsWhatAFullDiskLosesAndGoesOnAfterwards) {
  auto recorder = open({folder / "t.jsonc"});
  rlimit before{};
  ::getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{500, before.rlim_max};
  ::setrlimit(RLIMIT_FSIZE, &small);
  recorder->packet(Recorder::Way::in, packet);
  std::optional<Error> error;
  await([&] { return (error = recorder->take_error()).has_value(); });
  for (int i = 0; i < 10; ++i) recorder->packet(Recorder::Way::in, packet);
  await([&] { return recorder->lost() == 10; });
  ::setrlimit(RLIMIT_FSIZE, &before);
  EXPECT_TRUE(has(error.value_or(Error{}).cause, "cannot write the trace file"));

  await([&] { return recorder->written() == 1; });
  recorder->packet(Recorder::Way::in, packet);
  recorder.reset();
  EXPECT_EQ(trace::frames_in(content(folder / "t.jsonc")).size(), 2);
}

TEST_F(RecorderTest, NeverWaitsForAStalledReader) {
  const fs::path pipe = folder / "pipe";
  ASSERT_EQ(::mkfifo(pipe.c_str(), 0600), 0);
  auto recorder = open({pipe});
  constexpr std::uint64_t count = 20'000;
  for (std::uint64_t i = 0; i < count; ++i) recorder->packet(Recorder::Way::in, packet);
  EXPECT_GT(recorder->lost(), count / 2);

  const UniqueFd reader(::open(pipe.c_str(), O_RDONLY));
  std::thread drain([&] {
    for (Buffer room(65'536); ::read(reader.get(), room.data(), room.size()) > 0;) {
    }
  });
  await([&] { return recorder->written() + recorder->lost() == count; });
  recorder.reset();
  drain.join();
}

TEST_F(RecorderTest, SaysWhyItCannotOpen) {
  const auto opened = Recorder::open({folder / "no" / "t.xml"});
  ASSERT_FALSE(opened);
  EXPECT_TRUE(has(opened.error().cause, "No such file or directory"));
}

}  // namespace
}  // namespace bloat::daemon
