#pragma once

#include <chrono>
#include <memory>
#include <optional>

#include "bloat/base/bytes.hpp"
#include "bloat/base/result.hpp"
#include "bloat/codec/types.hpp"

namespace bloat {

/// Any number that tells senders apart. A sender that keeps several FragmentCounters for what one
/// receiver sees (one for broadcasts, say) needs as many.
enum class SenderId : std::uint64_t {};

struct DecodeOptions {
  /// Check lengths and checksums.
  bool verify = true;
  /// Fill in Decoder::explanation() for each refused datagram, which is slow.
  bool explain = false;
  /// Octets a second of XML that is not canonical; 0 sets no limit.
  std::size_t lenient_budget = 0;
  /// Packets that may wait for fragments, in all and from one sender. Each holds up to 65 KiB.
  std::size_t max_partial = 192;
  std::size_t max_partial_per_sender = 64;
  /// How long a packet waits for its next fragment.
  std::chrono::nanoseconds fragment_timeout = std::chrono::seconds(1);
};

struct Decoded {
  Outcome outcome = Outcome::ok;
  /// If the outcome is ok. It lasts until the next call of the decoder.
  Bytes packet = {};
  Layer layer = Layer::ip;
  Framing framing = Framing::xml;
  /// How many datagrams the outcome applies to: this one and the fragments that were held for it.
  std::size_t datagrams = 1;
};

/// The framing that a datagram's first octets announce, if any.
std::optional<Framing> detect_framing(Bytes datagram);

/// Turns datagrams of any framing back into packets. Once its buffers have grown, canonical XML and
/// compact frames cost no allocation.
class Decoder {
 public:
  explicit Decoder(const DecodeOptions& options = {});
  Decoder(Decoder&& other) noexcept;
  Decoder& operator=(Decoder&& other) noexcept;
  ~Decoder();

  /// `now` may count from any fixed moment.
  [[nodiscard]] Decoded decode(Bytes datagram, SenderId sender = {},
                               std::chrono::nanoseconds now = {});

  /// Why the last datagram was refused, if DecodeOptions::explain is set.
  [[nodiscard]] const Error& explanation() const;

  /// Forgets the packets whose fragments are overdue. decode() does so too.
  void expire(std::chrono::nanoseconds now);
  /// Packets that wait for fragments now.
  [[nodiscard]] std::size_t partial_packets() const;
  /// Packets that have been forgotten so far, because their fragments did not all come in time.
  [[nodiscard]] std::uint64_t abandoned_packets() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// The packet in a file that holds one whole IPoXML document, in any spelling and encoding.
struct DocumentPacket {
  Buffer packet;
  Layer layer = Layer::ip;
};
Result<DocumentPacket> decode_document(Bytes file, bool verify = true);

}  // namespace bloat
