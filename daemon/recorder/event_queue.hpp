#pragma once

#include <algorithm>
#include <atomic>
#include <cstring>
#include <ctime>
#include <optional>

#include "daemon/recorder/recorder.hpp"

namespace bloat::daemon {

/// Something that the packet loop wants recorded.
struct TraceEvent {
  std::timespec time{};
  Recorder::Way way{};
  bool is_datagram = false;
  std::string_view reason;  ///< Empty unless it was dropped.
  Bytes octets;
};

/// A ring for one thread that pushes and one that takes. Neither ever waits for the other.
class EventQueue {
 public:
  /// `capacity` is in octets, and a power of two.
  explicit EventQueue(std::size_t capacity) : ring_(capacity) {}

  /// Copies the event. False if there is no room.
  bool push(const TraceEvent& event) noexcept {
    const std::size_t size = sizeof event + event.reason.size() + event.octets.size();
    std::size_t at = pushed_.load(std::memory_order_relaxed);
    if (size > ring_.size() - (at - taken_.load(std::memory_order_acquire))) return false;
    const Bytes fields(reinterpret_cast<const std::uint8_t*>(&event), sizeof event);
    for (const Bytes piece : {fields, as_octets(event.reason), event.octets}) {
      const auto [first, second] = pieces(at, piece.size());
      std::copy_n(piece.data(), first.size(), first.data());
      std::copy_n(piece.data() + first.size(), second.size(), second.data());
      at += piece.size();
    }
    pushed_.store(at, std::memory_order_release);
    return true;
  }

  /// What the event points to lasts until the next call.
  std::optional<TraceEvent> take() {
    const std::size_t at = taken_.load(std::memory_order_relaxed);
    if (at == pushed_.load(std::memory_order_acquire)) return std::nullopt;
    TraceEvent event;
    std::memcpy(&event, copy_out(at, sizeof event).data(), sizeof event);
    const Bytes content = copy_out(at + sizeof event, event.reason.size() + event.octets.size());
    event.reason = as_text(content.first(event.reason.size()));
    event.octets = content.last(event.octets.size());
    taken_.store(at + sizeof event + content.size(), std::memory_order_release);
    return event;
  }

 private:
  /// The second piece is what wraps around.
  std::pair<MutableBytes, MutableBytes> pieces(std::size_t at, std::size_t size) {
    const MutableBytes to_end = MutableBytes(ring_).subspan(at % ring_.size());
    const std::size_t first = std::min(size, to_end.size());
    return {to_end.first(first), MutableBytes(ring_).first(size - first)};
  }

  Bytes copy_out(std::size_t at, std::size_t size) {
    const auto [first, second] = pieces(at, size);
    copy_.assign(first.begin(), first.end());
    copy_.insert(copy_.end(), second.begin(), second.end());
    return copy_;
  }

  Buffer ring_;
  Buffer copy_;
  // Octets so far, each on a cache line of its own.
  alignas(64) std::atomic<std::size_t> pushed_ = 0;
  alignas(64) std::atomic<std::size_t> taken_ = 0;
};

}  // namespace bloat::daemon
