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
  // A host's own repeats, from before the evidence, say nothing about where the loop is.
  if (now - last_evidence_ > frame_memory) returning_ = {};
  if (returning_[0] != port) returning_ = {port, returning_[0]};
  const bool is_evidence = *first != port;
  if (is_evidence) note_evidence(now);
  if (now >= looping_until_) {
    // Our own frames must never teach the switch that we are behind a peer.
    return is_evidence && *first == PeerId::none ? std::optional(Looped{*first}) : std::nullopt;
  }
  // Frames go round both ways, so the other end soon shows. If not, it is where they first came.
  const bool is_one_way = is_evidence && !returning_[1] && now - looping_since_ >= frame_memory;
  return Looped{*first, is_one_way ? *first : returning_[1]};
}

void LoopDetector::note_evidence(Time now) {
  last_evidence_ = now;
  if (now >= looping_until_) {
    if (tolerated_.take(now)) return;
    looping_since_ = now;
  }
  looping_until_ = now + loop_memory;
}

}  // namespace bloat::daemon
