#pragma once

#include <chrono>
#include <cstddef>

namespace bloat::dense {

/// Tells whether the traffic with one peer is heavy, and so whether `framing = auto` sends it dense
/// frames or XML. Either direction counts, so a download's acknowledgements are dense too.
class LoadGauge {
 public:
  using Time = std::chrono::steady_clock::time_point;

  /// One packet, or several TCP segments in one.
  struct Load {
    std::size_t octets = 0;
    std::size_t packets = 1;
    bool is_tcp = false;
  };

  void note_sent(const Load& load, Time now) { note(sent_, load, now); }
  void note_received(const Load& load, Time now) { note(received_, load, now); }
  /// The link has not taken all that it was given.
  void note_backlog(Time now);

  [[nodiscard]] bool heavy(Time now) const { return now < heavy_until_; }

 private:
  /// Two leaky buckets, each as the time at which it will be empty.
  struct Direction {
    Time xml = Time::min();
    Time bulk = Time::min();
  };

  void note(Direction& direction, const Load& load, Time now);

  Direction sent_;
  Direction received_;
  Time heavy_until_ = Time::min();
};

}  // namespace bloat::dense
