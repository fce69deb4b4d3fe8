#pragma once

#include <memory>
#include <vector>

#include "bloat/convert/convert.hpp"

namespace bloat {

/// A top-level value, or a Hessian message.
struct DecodedValue {
  /// One line without its end, or why JSON text cannot hold the value.
  Result<std::string> json;
  /// Whether the value holds a named member, field or method. Stray octets often decode as numbers,
  /// strings and lists, but hardly ever as those.
  bool has_names = false;
};

/// Turns a stream that is handed to it in pieces into values in JSON text. Unlike convert() it
/// never waits for input, so one thread can follow many streams.
class ValueDecoder {
 public:
  struct Options {
    ValueFormat format = ValueFormat::hessian;
    /// `value_size` also bounds the octets that wait for the rest of a token. Twice that bounds
    /// the JSON that one piece yields.
    Limits limits = {};
    /// The stream's start was missed, and with it perhaps some definitions.
    bool in_mid_stream = false;
  };
  static std::unique_ptr<ValueDecoder> make(const Options& options);
  virtual ~ValueDecoder() = default;

  /// Appends the values that `piece` completes. The last piece, which may be empty, says so.
  /// Nothing may be fed after an error.
  virtual Result<void> feed(Bytes piece, bool last, std::vector<DecodedValue>& values) = 0;

  /// Whether all that was fed has been decoded, and no value is open.
  [[nodiscard]] virtual bool is_between_values() const = 0;
  /// About how many octets of memory the decoder holds.
  [[nodiscard]] virtual std::size_t memory() const = 0;
};

}  // namespace bloat
