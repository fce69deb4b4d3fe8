#pragma once

#include "bloat/base/cursor.hpp"
#include "bloat/codec/datagram_batch.hpp"
#include "bloat/codec/dense/header.hpp"
#include "bloat/codec/types.hpp"
#include "bloat/packet/offload.hpp"

namespace bloat::dense {

struct WriteOptions {
  /// The most that the link takes in one frame.
  std::size_t max_frame = 1500;
  Layer layer = Layer::ip;
  /// Give each frame a CRC. A key makes that needless.
  bool crc = true;
  /// Pad a frame that ends a few octets short of max_frame, as UDP_SEGMENT needs.
  bool equal_sizes = false;
};

/// Numbers the packets that are cut into pieces for one receiver. Start it at random.
struct Counter {
  std::uint32_t next = 0;
};

/// Writes the packets of one batch for one receiver into frames, each as full as the link allows.
/// Nothing else may change the batch of frames between add() and finish().
class Writer {
 public:
  Writer(const WriteOptions& options, Counter& counter, DatagramBatch& out);

  /// Takes a finished packet, which may be malformed in any way.
  [[nodiscard]] Outcome add(Bytes packet);

  /// Takes TCP as an offloading device or a Merger gives it, without cutting it into segments or
  /// summing its payload. The reader gives what a Splitter would have given. False, with nothing
  /// written, if the packet is not fit for that: split it, and add() each part.
  [[nodiscard]] bool add_run(Bytes packet, const Offload& offload);

  /// Ends the last frame. More packets may follow, and begin a new one.
  void finish();

 private:
  /// A packet, or a run of segments.
  struct Item {
    const Header* header = nullptr;  ///< None for a packet that goes as it is.
    std::size_t segment_size = 0;    ///< 0 for a single segment.
    Bytes data;
  };
  /// The list that has an item's header and segment size, encoded for the open frame.
  struct Description {
    std::array<std::uint8_t, sizeof(Header::ShortForm) + 6> octets;
    std::size_t size = 0;
  };

  void write(const Item& item);
  [[nodiscard]] bool write_whole(const Item& item, const Description& description);
  void write_pieces(const Item& item, Description description);
  void describe(const Item& item, Description& description) const;
  void write_description(const Item& item, const Description& description);

  /// The octets that items can still take in the open frame.
  [[nodiscard]] std::size_t room() const { return max_frame_ - frame_.size() - sizeof 'Z'; }
  void open_frame();
  void close_frame(bool padded);

  const WriteOptions options_;
  const std::size_t max_frame_;
  Counter& counter_;
  DatagramBatch& out_;
  WriteCursor frame_{{}};  // Empty while no frame is open.
  Header previous_;        // The last in the open frame.
};

}  // namespace bloat::dense
