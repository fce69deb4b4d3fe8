#pragma once

#include <list>

#include "bloat/codec/decoder.hpp"
#include "bloat/codec/repair/erasure/reed_solomon.hpp"

namespace bloat::trace {

/// Rebuilds, from the parity in a capture, the frames that the capture lacks. Unlike a daemon it
/// holds no frame back, so that every packet keeps the time at which it could first be read.
class Rebuilder {
 public:
  /// Notes a data frame. Returns false for a late one that was rebuilt already.
  bool add(SenderId sender, const repair::Tagged& frame);
  /// The frames that this parity frame makes it possible to rebuild, in order.
  std::vector<Buffer> add(SenderId sender, const repair::Parity& parity);

 private:
  /// Each sender takes at most 1.3 MB, with the largest frames.
  static constexpr std::size_t max_senders = 16;
  static constexpr std::size_t window = 2 * repair::max_group_size;

  struct Slot {
    std::optional<std::uint32_t> sequence;
    bool is_rebuilt = false;
    repair::Symbol symbol;
  };
  struct Sender {
    SenderId id{};
    std::array<Slot, window> slots;  // By sequence number.
    /// The parity that has come for the latest group.
    std::uint32_t first = 0;
    std::vector<std::pair<std::size_t, Buffer>> rows;
  };

  /// Makes the sender the most recent. The least recent is forgotten to make room.
  Sender& sender_of(SenderId id);
  static std::vector<Buffer> rebuild(Sender& sender, std::size_t count);

  std::list<Sender> senders_;
};

}  // namespace bloat::trace
