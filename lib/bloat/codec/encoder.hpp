#pragma once

#include <memory>

#include "bloat/base/bytes.hpp"
#include "bloat/codec/datagram_batch.hpp"
#include "bloat/codec/types.hpp"

namespace bloat {

/// With this much room for a datagram, every packet up to max_packet_size can be carried.
inline constexpr std::size_t min_datagram_size = 700;

struct EncodeOptions {
  /// The most that the link takes in one datagram, prolog included.
  std::size_t max_datagram = 1500;
  Layer layer = Layer::ip;
  Framing framing = Framing::xml;
  /// Send nothing that the RFC's DTD lacks. This implies XML.
  bool strict = false;
  /// Cut packets into equal fragments, and pad datagrams a little to match the one before them in
  /// the batch, as UDP_SEGMENT needs.
  bool equal_sizes = false;
};

/// Numbers the fragmented packets that go to one receiver. Keep one for each receiver, since it
/// tells old fragments from new ones by how far this counter has moved, and start it at random.
struct FragmentCounter {
  std::uint16_t next = 0;
};

/// Turns packets into datagrams. Once the batch has grown to its size, nothing is allocated.
class Encoder {
 public:
  Encoder();
  Encoder(Encoder&& other) noexcept;
  Encoder& operator=(Encoder&& other) noexcept;
  ~Encoder();

  /// Adds the datagrams for `packet`, which may be malformed in any way, to `out`. Unless the
  /// outcome is ok, `out` is left as it was.
  [[nodiscard]] Outcome encode(Bytes packet, const EncodeOptions& options, FragmentCounter& counter,
                               DatagramBatch& out);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace bloat
