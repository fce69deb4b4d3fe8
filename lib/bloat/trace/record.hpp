// What a trace consists of, whatever its format: a Capture, then interfaces and packets.
#pragma once

#include <bit>
#include <string>
#include <variant>
#include <vector>

#include "bloat/base/bytes.hpp"
#include "bloat/base/result.hpp"
#include "bloat/trace/frame/link.hpp"
#include "bloat/trace/timestamp.hpp"

namespace bloat::trace {

/// Of the XML, JSON Lines, mbox and binary formats.
inline constexpr unsigned format_version = 1;

inline constexpr std::uint32_t default_snap_length = 262'144;
/// Linux hands over packets of up to 512 KiB.
inline constexpr std::size_t max_frame_size = std::size_t{2} << 20;
/// For a record's comments and options together, and so for any one of them in pcapng.
inline constexpr std::size_t max_notes_size = std::size_t{256} << 10;
inline constexpr std::size_t max_notes = 256;
inline constexpr std::size_t max_note_size = 65'535;
inline constexpr std::size_t max_block_size = max_frame_size + 2 * max_notes_size;
/// In one capture, and octets for their names and notes.
inline constexpr std::size_t max_interfaces = 16'384;
inline constexpr std::size_t max_interfaces_size = std::size_t{4} << 20;

/// The pcapng options that mean something here.
enum class OptionCode : std::uint16_t {
  end = 0,
  comment = 1,
  name = 2,   ///< Of an interface.
  flags = 2,  ///< Of a packet.
  description = 3,
  resolution = 9,
  time_offset = 14,
};

/// A pcapng option as it was in the file, in the capture's byte order.
struct RawOption {
  OptionCode code{};
  Buffer value;
  bool operator==(const RawOption&) const = default;
};

/// Whether every format can hold `text` as it is, and a terminal can show it.
bool is_plain_text(std::string_view text);

struct Notes {
  std::vector<std::string> comments;  ///< Plain text.
  std::vector<RawOption> options;

  /// What is not plain text becomes a raw option, as do later comments, which keeps their order.
  void add_comment(std::string_view text);
  [[nodiscard]] const RawOption* find(OptionCode code) const;
  [[nodiscard]] std::size_t octets() const;
  [[nodiscard]] Result<void> check_limits() const;
  bool operator==(const Notes&) const = default;
};

enum class Container : std::uint8_t { pcap, pcapng };

/// The head of a pcap file, or of one section of a pcapng file. Interfaces count from 0 after it.
struct Capture {
  Container container = Container::pcap;
  std::endian byte_order = std::endian::little;
  // Readers ignore these fields of the pcap header. They are kept so that the file comes back
  // exactly.
  std::uint16_t minor_version = 4;
  std::uint32_t zone = 0;
  std::uint32_t accuracy = 0;
  Notes notes;
  bool operator==(const Capture&) const = default;
};

struct Interface {
  LinkType link_type = LinkType::ethernet;
  std::uint16_t link_flags = 0;  ///< The upper half of pcap's link type field.
  std::uint32_t snap_length = default_snap_length;
  Resolution resolution = Resolution::microseconds;
  std::string name;
  std::string description;
  Notes notes;
  bool operator==(const Interface&) const = default;
};

struct Packet {
  std::uint32_t interface = 0;
  Timestamp time;
  Bytes frame;               ///< Lasts only for the call that passes it.
  std::uint32_t length = 0;  ///< Before the snap length cut it.
  Direction direction = Direction::unknown;
  std::string dropped;  ///< Why it was refused, if it was. Plain text.
  Notes notes;

  /// How many octets the snap length cut off.
  [[nodiscard]] std::size_t missing() const {
    return length > frame.size() ? length - frame.size() : 0;
  }
};

/// Any other pcapng block, such as statistics or names, as it was in the file.
struct Block {
  std::uint32_t type = 0;
  Buffer body;
};

using Record = std::variant<Capture, Interface, Packet, Block>;

/// A packet that has its own copy of the frame.
class HeldPacket {
 public:
  explicit HeldPacket(Packet packet)
      : frame_(packet.frame.begin(), packet.frame.end()), packet_(std::move(packet)) {
    packet_.frame = frame_;
  }
  HeldPacket(HeldPacket&&) = default;
  HeldPacket& operator=(HeldPacket&&) = default;

  const Packet& operator*() const { return packet_; }

 private:
  Buffer frame_;
  Packet packet_;
};

/// Takes the records of a trace in order: a Capture first, and an Interface before its packets.
class Sink {
 public:
  virtual ~Sink() = default;
  virtual Result<void> put(const Record& record) = 0;
  /// The trace ends here.
  virtual Result<void> finish() { return {}; }
};

/// A Sink that follows the capture and its interfaces, and has a function for each kind of record.
class RecordSink : public Sink {
 public:
  Result<void> put(const Record& record) final;

 protected:
  // capture() and interfaces() already include the record that these are given.
  virtual Result<void> put_capture(const Capture& /*capture*/) { return {}; }
  virtual Result<void> put_interface(const Interface& /*interface*/) { return {}; }
  virtual Result<void> put_packet(const Packet& packet, const Interface& interface) = 0;
  virtual Result<void> put_block(const Block& /*block*/) { return {}; }

  [[nodiscard]] const Capture& capture() const { return capture_; }
  [[nodiscard]] const std::vector<Interface>& interfaces() const { return interfaces_; }
  /// So far, the current one included.
  [[nodiscard]] std::uint64_t packets() const { return packets_; }

 private:
  Result<void> add_interface(const Interface& interface);

  Capture capture_;
  std::vector<Interface> interfaces_;
  std::size_t interfaces_size_ = 0;
  std::uint64_t packets_ = 0;
};

}  // namespace bloat::trace
