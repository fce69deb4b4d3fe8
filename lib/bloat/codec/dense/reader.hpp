#pragma once

#include <list>

#include "bloat/codec/dense/assembly.hpp"

namespace bloat::dense {

/// Turns dense frames back into packets. Of DecodeOptions it heeds `verify` and the limits on
/// partial packets, of which each holds up to 65 KiB. Once those have grown it allocates nothing.
class Reader {
 public:
  explicit Reader(const DecodeOptions& options = {}) : options_(options) {}

  /// Gives `sink` what `frame` completes, in order. The newest segments of an unfinished run are
  /// kept back, so that those of the next frame can join them. A frame that is damaged gives
  /// nothing. `now` may count from any fixed moment.
  [[nodiscard]] Outcome read(Bytes frame, SenderId sender, std::chrono::nanoseconds now,
                             Sink& sink);

  /// Gives `sink` what was kept back. Call it at the end of every batch, and before a packet that
  /// came in another form.
  void flush(Sink& sink);

  /// Forgets the packets whose pieces are overdue. read() does so too.
  void expire(std::chrono::nanoseconds now);
  /// Packets and runs that wait for pieces now, and those that have been forgotten unfinished.
  [[nodiscard]] std::size_t partial_packets() const { return partials_.size(); }
  [[nodiscard]] std::uint64_t abandoned_packets() const { return abandoned_; }

 private:
  struct Partial {
    std::uint32_t number = 0;
    std::chrono::nanoseconds last_piece{};
    Assembly assembly;
  };
  using Partials = std::list<Partial>;

  void take_whole(const Item& item, SenderId sender, Sink& sink);
  Outcome take_piece(const Item& item, const Place& place, SenderId sender,
                     std::chrono::nanoseconds now, Sink& sink);
  /// Moves the partial packet with this number to the front, or begins it there.
  void bring_to_front(SenderId sender, std::uint32_t number, Sink& sink);
  void make_room(SenderId sender, std::uint32_t number);
  void abandon(Partials::iterator partial);

  DecodeOptions options_;
  Items items_;
  Assembly whole_;
  Partials partials_;  // The latest to get a piece comes first. Only that one keeps segments back.
  Partials spare_;
  std::uint64_t abandoned_ = 0;
};

}  // namespace bloat::dense
