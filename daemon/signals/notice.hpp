// What daemons say to each other. A notice is an IP packet with the protocol "no next header", so
// it travels like any other, and a peer that knows only the RFC discards it. Its payload is a list
// of options, which the first release ignores. docs/wire-format.md has the octets.
#pragma once

#include <array>

#include "bloat/codec/types.hpp"
#include "bloat/packet/dissect.hpp"

namespace bloat::daemon {

enum class NoticeOption : std::uint8_t {
  abilities = 1,
  echo_request = 2,
  echo_reply = 3,
  frames_sent = 4,
  link_state = 5,
  next_hop = 6,
  roster_piece = 7,
  roster_receipt = 8,
  path_request = 9,
  introduction = 10,
  station_hint = 11,
};

/// The most that the options of one notice take together.
inline constexpr std::size_t max_notice_options = 600;

/// A list of options, as it is built.
class NoticeOptions {
 public:
  NoticeOptions() = default;
  /// Continues a list.
  explicit NoticeOptions(Bytes options);

  /// An option that does not fit is left out.
  NoticeOptions& add(NoticeOption type, Bytes value);
  NoticeOptions& add(NoticeOption type, std::uint32_t value);
  [[nodiscard]] Bytes octets() const { return Bytes(octets_).first(size_); }

 private:
  std::array<std::uint8_t, max_notice_options> octets_;
  std::size_t size_ = 0;
};

struct Notice {
  /// In place of the time to live.
  enum class Kind : std::uint8_t {
    alive = 1,     ///< The sender is there, and `address`, if given, is behind it.
    question = 2,  ///< Likewise, and it would like to hear the same from us.
    offer = 3,     ///< It has a default route, and will take `address` if nobody else does.
  };

  Kind kind = Kind::alive;
  Layer layer = Layer::ip;  ///< Of the sender's device; in place of the id.
  IpAddress address = {};   ///< In place of the source.
  Bytes options = {};

  /// The value of the first option of this type.
  [[nodiscard]] std::optional<Bytes> find(NoticeOption type) const;
  [[nodiscard]] std::optional<std::uint32_t> number(NoticeOption type) const;
};

/// An address in an option: its size, then its octets.
void write_address(WriteCursor& out, const IpAddress& address);
std::optional<IpAddress> read_address(ReadCursor& in);

using NoticeBuffer = std::array<std::uint8_t, ipv6_header_size + 2 + max_notice_options>;
Bytes write_notice(const Notice& notice, NoticeBuffer& out);

/// Whether a packet from a peer is a notice, and so not meant for the device.
bool is_notice(const Layers& packet);
/// Reads a packet that is a notice. Nothing if its options are damaged.
std::optional<Notice> read_notice(const IpView& packet);

}  // namespace bloat::daemon
