// usage: link_emulator SEED NAMESPACE DEVICE NAMESPACE DEVICE
//
// Makes a TAP device in each of two network namespaces and passes frames between them, with delay,
// loss and a rate, on kernels that have no netem. tests/e2e/lab/link.py drives it.
//
// A line on standard input has the five Impairments of the first direction, then of the second. It
// is answered with a line that has the three Counts of each.
#include <fcntl.h>
#include <linux/if_tun.h>
#include <net/if.h>
#include <poll.h>
#include <sched.h>
#include <sys/ioctl.h>

#include <array>
#include <deque>
#include <iostream>
#include <system_error>

#include "bloat/base/bytes.hpp"
#include "bloat/base/unique_fd.hpp"
#include "lane.hpp"

namespace bloat::test {
namespace {

using namespace std::chrono_literals;

int checked(int result, const char* what) {
  if (result < 0) throw std::system_error(errno, std::generic_category(), what);
  return result;
}

UniqueFd make_tap(const char* network_namespace, std::string_view name) {
  const UniqueFd space(checked(open(network_namespace, O_RDONLY), network_namespace));
  checked(setns(space.get(), CLONE_NEWNET), network_namespace);
  UniqueFd tap(checked(open("/dev/net/tun", O_RDWR | O_NONBLOCK), "/dev/net/tun"));
  ifreq request{};
  name.copy(request.ifr_name, IFNAMSIZ - 1);
  request.ifr_flags = IFF_TAP | IFF_NO_PI;
  checked(ioctl(tap.get(), TUNSETIFF, &request), request.ifr_name);
  return tap;
}

/// The frames on their way from one device to the other.
class Direction {
 public:
  Direction(int from, int to, std::uint64_t seed) : lane(seed), from_(from), to_(to) {}

  void take_frames() {
    const Clock::time_point now = Clock::now();
    for (int taken = 0; taken < batch; ++taken) {
      const ssize_t size = read(from_, scratch_.data(), scratch_.size());
      if (size <= 0) return;
      if (const auto due = lane.arrival(size, now)) {
        frames_.push_back({*due, Buffer(scratch_.begin(), scratch_.begin() + size)});
      }
    }
  }

  /// Delivers the frames that are due, and says when the next one is.
  Clock::time_point deliver() {
    const Clock::time_point now = Clock::now();
    for (; !frames_.empty(); frames_.pop_front()) {
      const auto& [due, octets] = frames_.front();
      if (due > now) return due;
      // A device that is down refuses the frame, which is then lost, as on a cable.
      [[maybe_unused]] const ssize_t written = write(to_, octets.data(), octets.size());
    }
    return now + 1h;
  }

  Lane lane;

 private:
  static constexpr int batch = 64;

  struct Frame {
    Clock::time_point due;
    Buffer octets;
  };

  int from_, to_;
  std::deque<Frame> frames_;
  Buffer scratch_ = Buffer(1 << 16);
};

/// False once the input has ended.
bool answer_request(std::array<Direction, 2>& directions) {
  for (Direction& direction : directions) {
    Impairments& wanted = direction.lane.impairments;
    std::int64_t delay = 0;
    std::int64_t queue = 0;
    if (!(std::cin >> delay >> wanted.loss >> wanted.burst >> wanted.bits_per_second >> queue)) {
      return false;
    }
    wanted.delay = delay * 1us;
    wanted.queue = queue * 1us;
    const Lane::Counts& counts = direction.lane.counts;
    std::cout << counts.passed << ' ' << counts.lost << ' ' << counts.overflowed << ' ';
  }
  std::cin.ignore();
  std::cout << '\n' << std::flush;
  return true;
}

void relay(int first, int second, std::uint64_t seed) {
  std::array directions{Direction(first, second, 2 * seed), Direction(second, first, 2 * seed + 1)};
  std::array<pollfd, 3> watched{{{first, POLLIN}, {second, POLLIN}, {STDIN_FILENO, POLLIN}}};
  while (true) {
    const Clock::time_point next = std::min(directions[0].deliver(), directions[1].deliver());
    const Clock::duration wait = std::max(next - Clock::now(), Clock::duration::zero());
    const timespec timeout{.tv_sec = wait / 1s, .tv_nsec = wait % 1s / 1ns};
    if (ppoll(watched.data(), watched.size(), &timeout, nullptr) <= 0) continue;
    for (const int way : {0, 1}) {
      if (watched[way].revents != 0) directions[way].take_frames();
    }
    if (watched[2].revents != 0 && !answer_request(directions)) return;
  }
}

}  // namespace
}  // namespace bloat::test

int main(int argc, char** argv) try {
  using namespace bloat::test;
  if (argc != 6) throw std::invalid_argument("needs SEED NAMESPACE DEVICE NAMESPACE DEVICE");
  const bloat::UniqueFd first = make_tap(argv[2], argv[3]);
  const bloat::UniqueFd second = make_tap(argv[4], argv[5]);
  relay(first.get(), second.get(), std::stoull(argv[1]));
} catch (const std::exception& error) {
  std::cerr << "link_emulator: " << error.what() << '\n';
  return 1;
}
