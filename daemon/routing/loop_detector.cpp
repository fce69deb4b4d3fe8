#include "daemon/routing/loop_detector.hpp"

namespace bloat::daemon {
namespace {

/// For this long after the last sign of a loop, every repeated frame counts as looped.
constexpr std::chrono::seconds loop_memory{30};

}  // namespace

std::optional<PeerId> LoopDetector::check(Bytes frame, PeerId port, Time now) {
  const std::size_t digest = std::hash<std::string_view>{}(as_text(frame));
  const PeerId* first = first_ports_.find(digest, now);
  if (first == nullptr) {
    first_ports_.put(digest, port, now);
    return std::nullopt;
  }
  if (*first != port && (now < looping_until_ || *first == PeerId::none || !tolerated_.take(now))) {
    looping_until_ = now + loop_memory;
  }
  return now < looping_until_ ? std::optional(*first) : std::nullopt;
}

}  // namespace bloat::daemon
