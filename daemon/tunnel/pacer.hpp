#pragma once

#include "bloat/codec/dense/probe.hpp"
#include "daemon/system/clock.hpp"

namespace bloat::daemon {

/// The clock as a probe has it.
std::uint32_t probe_clock(Time now);

/// Keeps the queue of a slow link short, wherever on the path that link is. Once probes show a
/// standing queue, it sends at the link's rate, so that packets wait in FlowQueues instead.
///
/// `sent` is always the count of octets in all datagrams to the peer so far.
class Pacer {
 public:
  /// A probe to send ahead of the next frames, if one is due.
  std::optional<dense::Probe> probe(std::uint64_t sent, Time now);
  /// Takes a probe that has come back.
  void take(std::uint32_t sent_at, const dense::Probe::Answer& answer, Time now);

  /// How many octets may be sent now. One packet may go beyond that, unless it is 0.
  std::size_t room(std::uint64_t sent, bool packets_wait, Time now);
  /// Octets a second, while it paces.
  [[nodiscard]] std::optional<double> rate(Time now) const;

 private:
  using Seconds = std::chrono::duration<double>;

  /// The probes that were sent since the rate last changed.
  struct Round {
    Time start = long_ago;
    int answers = 0;
    Seconds queue = Seconds::max();  // The least that any of them has met.
    bool held_back = false;          // The pace has made a packet wait.
  };
  struct Pace {
    double measured = 0;  // The link's rate when pacing began.
    double estimate = 0;  // Its rate now.
    double rate = 0;      // Less than that while the queue is being drained.
    double growth = 0;
    Seconds last_queue{};
    Time began;
    bool is_first_drain = true;
    // What the pace has allowed since its cost was last checked.
    double allowed = 0;
    Seconds checked_time{};
  };

  Seconds queue_delay(std::uint32_t delay, Time now);
  void watch_for_queue(const dense::Probe::Answer& answer, Time now);
  void adjust(Pace& pace, Time now);
  void give_up(const Pace& pace, Time now);

  Time last_probe_ = long_ago;
  std::uint64_t sent_at_probe_ = 0;
  Time last_answer_ = long_ago;
  std::uint32_t least_delay_ = 0;  // With the offset between the two clocks.

  Round round_;
  /// The first answer of a stretch in which the link was never idle, and so shows its rate.
  std::optional<dense::Probe::Answer> standing_;
  std::optional<Pace> pace_;
  Duration pause_{};
  Time pause_end_ = long_ago;

  double tokens_ = 0;
  Time last_filled_ = long_ago;
  std::uint64_t sent_at_fill_ = 0;
};

}  // namespace bloat::daemon
