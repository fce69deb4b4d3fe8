#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "bloat/base/bytes.hpp"
#include "bloat/base/result.hpp"
#include "bloat/codec/types.hpp"

namespace bloat::daemon {

struct RecorderSettings {
  /// The format follows the extension, as for `bloat encode`, and is pcapng otherwise.
  std::string path;
  /// A file that reaches this many octets, or is there at the start, becomes PATH.1, and so on.
  std::uint64_t file_size = 100'000'000;
  /// How many files to keep, the current one included.
  unsigned files = 5;
  /// The tunnel device: its name, and where its packets begin.
  std::string interface = "bloat0";
  Layer layer = Layer::ip;

  bool operator==(const RecorderSettings&) const = default;
};

/// Writes a trace of the tunnel on a thread of its own. The recording calls copy into a bounded
/// queue and never wait or allocate: what does not fit, or cannot be written, is counted as lost.
/// They must come from one thread at a time.
class Recorder {
 public:
  enum class Way : std::uint8_t {
    in,   ///< From a peer to the device.
    out,  ///< From the device to a peer.
  };

  /// Opens the file and starts the thread, which takes no signals.
  static Result<std::unique_ptr<Recorder>> open(const RecorderSettings& settings);

  /// Completes the file. It waits at most two seconds for a disk that does not answer.
  ~Recorder();

  /// Lets the thread complete the file and end. Nothing may be recorded afterwards.
  void close();
  /// Whether it has, so that the counts are final and the destructor does not wait.
  [[nodiscard]] bool has_closed() const;

  /// A packet that crossed the tunnel.
  void packet(Way way, Bytes packet) noexcept;
  /// A packet that did not. `reason` is the name of its counter.
  void dropped_packet(Way way, Bytes packet, std::string_view reason) noexcept;
  /// A datagram, without the carrier's headers, that gave no packet or could not be sent.
  void dropped_datagram(Way way, Bytes datagram, std::string_view reason) noexcept;

  /// Records that have reached the file, and records that never will.
  [[nodiscard]] std::uint64_t written() const noexcept;
  [[nodiscard]] std::uint64_t lost() const noexcept;

  /// Why writing has begun to fail, once for each run of failures, for the log. Never waits.
  std::optional<Error> take_error();

 private:
  struct State;
  explicit Recorder(std::shared_ptr<State> state);

  std::shared_ptr<State> state_;
};

}  // namespace bloat::daemon
