#pragma once

#include <functional>
#include <memory>

#include "bloat/base/bytes.hpp"
#include "daemon/system/links.hpp"

struct pcap;

namespace bloat::daemon {

/// Our kinds of frame, as they arrive on a link for its address or for all: libpcap's ring.
class CaptureRing {
 public:
  using Handler = std::function<void(Bytes frame)>;

  /// `link` must be up. The ring serves only for its present address and at most its present MTU.
  static Result<CaptureRing> open(const Link& link);

  [[nodiscard]] int descriptor() const;
  /// Hands over up to `limit` frames that are waiting. Returns how many, unless the ring has
  /// failed.
  std::optional<std::size_t> read(int limit, const Handler& handler);

  /// Frames that found the ring full.
  std::uint64_t overflows();
  /// Frames that are still in it.
  std::uint64_t unread();

 private:
  CaptureRing() = default;
  void update_statistics();

  std::shared_ptr<pcap> handle_;
  std::uint64_t overflows_ = 0;
  // libpcap's own counters, which wrap, and ours to match.
  unsigned arrived_ = 0;
  unsigned dropped_ = 0;
  unsigned handed_over_ = 0;
};

}  // namespace bloat::daemon
