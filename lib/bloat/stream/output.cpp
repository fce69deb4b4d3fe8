#include "bloat/stream/output.hpp"

namespace bloat {

void Output::fail(Error error) {
  if (!failure_) failure_ = std::move(error);
}

Result<void> Output::flush() {
  drain();
  if (failure_) return *failure_;
  return {};
}

void Output::drain() {
  if (!sink_) return;
  if (ok() && !octets().empty()) {
    if (const Result<void> taken = sink_(octets()); !taken) fail(taken.error());
  }
  next_ = buffer_.data();
}

void Output::make_room(std::size_t count) {
  drain();
  const std::size_t first_size = sink_ ? 65'536 : 256;
  const std::size_t used = octets().size();
  if (used + count > buffer_.size()) buffer_.resize(std::max({first_size, used + count, 2 * used}));
  next_ = buffer_.data() + used;
  end_ = buffer_.data() + buffer_.size();
}

}  // namespace bloat
