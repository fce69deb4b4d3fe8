#pragma once

#include <variant>

#include "bloat/codec/compact/frame.hpp"
#include "bloat/codec/decoder.hpp"
#include "bloat/vocabulary/ip.hpp"

namespace bloat::codec {

/// Puts fragments together in any order, within the bounds of DecodeOptions.
class Reassembler {
 public:
  /// A partial packet is forgotten once its sender has used an id this far from its own, long
  /// before the counter can come round. This is also how far fragments may overtake each other.
  static constexpr std::uint16_t max_id_distance = 2048;

  struct Progress {
    Outcome outcome = Outcome::pending;
    std::size_t fragments = 1;  ///< How many fragments the outcome applies to.
  };

  explicit Reassembler(const DecodeOptions& options) : options_(options) {}

  /// Takes a fragment's header and payload. If the outcome is ok, both have become those of the
  /// whole packet, and the payload lasts until the next call.
  Progress add(SenderId sender, std::chrono::nanoseconds now, vocabulary::IpHeader& header,
               Bytes& payload);
  /// The same for a compact frame.
  Progress add(SenderId sender, std::chrono::nanoseconds now, compact::Head& head,
               compact::Part& part);

  void expire(std::chrono::nanoseconds now);
  [[nodiscard]] std::size_t size() const { return partials_.size(); }
  [[nodiscard]] std::uint64_t abandoned() const { return abandoned_; }

 private:
  /// What all fragments of a packet have in common.
  struct Key {
    std::uint16_t id = 0;
    std::optional<std::uint16_t> binary_id;
    Protocol protocol{};
    Ipv4Address source;
    Ipv4Address destination;
    bool is_compact = false;  // If so, only the id is set.
    bool operator==(const Key&) const = default;
  };

  struct Fragment {
    Key key;
    std::size_t offset = 0;
    bool is_last = false;
  };

  struct Range {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
  };

  /// The buffers of a partial packet. They are kept for the next one.
  struct Pieces {
    Outcome add(const Fragment& fragment, Bytes payload);

    std::variant<vocabulary::IpHeader, compact::Head> first_header;
    Buffer octets;
    std::vector<Range> ranges;  // In order.
    std::size_t held = 0;       // Octets.
    std::optional<std::size_t> total;
  };

  struct Partial {
    SenderId sender{};
    Key key;
    std::chrono::nanoseconds last_heard{};
    std::unique_ptr<Pieces> pieces;
  };
  using Place = std::vector<Partial>::iterator;

  template <class Header>
  Progress add(SenderId sender, std::chrono::nanoseconds now, const Fragment& fragment,
               Header& header, Bytes& payload);
  Place find_or_start(SenderId sender, const Key& key);
  void abandon_if(const auto& condition);
  void release(Partial& partial);

  DecodeOptions options_;
  std::vector<Partial> partials_;  // The oldest first.
  std::vector<std::unique_ptr<Pieces>> spare_;
  std::uint64_t abandoned_ = 0;
};

}  // namespace bloat::codec
