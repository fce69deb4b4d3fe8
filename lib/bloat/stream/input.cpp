#include "bloat/stream/input.hpp"

#include <algorithm>
#include <cstring>

#include "bloat/stream/refusals.hpp"

namespace bloat {

Input Input::part_of_stream(Bytes part, std::uint64_t offset, bool more_follows) {
  Input input(part);
  input.end_offset_ += offset;
  if (more_follows) input.failure_ = Error{std::string(refusal::truncated)};
  return input;
}

bool Input::refill(std::size_t count) {
  while (source_ && rest_.size() < count) {
    make_room();
    const auto used = static_cast<std::size_t>(rest_.data() - buffer_.data()) + rest_.size();
    const Result<std::size_t> arrived = source_(MutableBytes(buffer_).subspan(used));
    if (!arrived) failure_ = arrived.error();
    if (!arrived || *arrived == 0) {
      source_ = nullptr;
      break;
    }
    rest_ = {rest_.data(), rest_.size() + *arrived};
    end_offset_ += *arrived;
  }
  return rest_.size() >= count;
}

void Input::make_room() {
  constexpr std::size_t first_size = 65'536;
  const std::size_t kept = rest_.size();
  if (kept > 0 && rest_.data() != buffer_.data()) std::memmove(buffer_.data(), rest_.data(), kept);
  if (kept == buffer_.size()) buffer_.resize(std::max(first_size, 2 * kept));
  rest_ = Bytes(buffer_).first(kept);
}

}  // namespace bloat
