#include "daemon/system/moderated_watch.hpp"

namespace bloat::daemon {
namespace {

using namespace std::chrono_literals;

/// This many messages within one window are a stream.
constexpr std::size_t stream_messages = 64;
constexpr auto stream_window = 1ms;
/// Resting lets frames gather into larger batches. Without it, one stream on raw Ethernet is a
/// tenth slower; a longer rest gains nothing more.
constexpr auto stream_rest = 100us;

}  // namespace

ModeratedWatch::ModeratedWatch(EventLoop& loop, int descriptor, EventLoop::Handler handler)
    : loop_(loop), watch_(loop, descriptor, handler), timer_(loop, std::move(handler)) {}

void ModeratedWatch::note_batch(std::size_t messages, bool drained) {
  if (loop_.now() - window_start_ > stream_window) {
    window_start_ = loop_.now();
    in_window_ = watch_.paused() ? stream_messages : 0;
  }
  in_window_ += messages;
  const bool rests = drained && messages > 1 && in_window_ >= stream_messages;
  watch_.set_paused(rests);
  if (rests) timer_.start_once(stream_rest);
}

}  // namespace bloat::daemon
