#include "daemon/routing/loop_detector.hpp"

namespace bloat::daemon {
namespace {

/// For this long after the last sign of a loop, every repeated frame counts as looped.
constexpr std::chrono::seconds loop_memory{30};

}  // namespace

std::optional<LoopDetector::Looped> LoopDetector::check(Bytes frame, PeerId port, Time now) {
  const std::size_t digest = std::hash<std::string_view>{}(as_text(frame));
  const PeerId* first = first_ports_.find(digest, now);
  if (first == nullptr) {
    first_ports_.put(digest, port, now);
    return std::nullopt;
  }
  if (returning_[0] != port) returning_ = {port, returning_[0]};
  const bool is_evidence = *first != port;
  if (is_evidence && (now < looping_until_ || !tolerated_.take(now))) {
    looping_until_ = now + loop_memory;
    return Looped{*first, returning_[1].value_or(*first)};
  }
  // Our own frames must never teach the switch that we are behind a peer.
  const bool is_own = is_evidence && *first == PeerId::none;
  return is_own || now < looping_until_ ? std::optional(Looped{*first}) : std::nullopt;
}

}  // namespace bloat::daemon
