#pragma once

#include <optional>

#include "bloat/base/bytes.hpp"
#include "bloat/base/result.hpp"

namespace bloat {

class PayloadReader;
namespace hessian {
PayloadReader payload_reader();
}
namespace jsonb {
PayloadReader payload_reader();
}

/// Takes chunked payloads out of a stream that arrives in any pieces, without copying or holding
/// them. hessian::payload_reader() and jsonb::payload_reader() make one.
class PayloadReader {
 public:
  struct Piece {
    Bytes octets;       ///< A part of the input, which may be empty.
    bool last = false;  ///< The payload ends here. Another may follow.
  };

  /// Takes octets off the front of `input`. Call it until `input` is empty.
  Result<Piece> read(Bytes& input);

  /// For the end of the stream: fails if that is inside a payload.
  Result<void> finish() const;

 private:
  friend PayloadReader hessian::payload_reader();
  friend PayloadReader jsonb::payload_reader();

  /// What the first octet of a chunk says.
  struct Chunk {
    std::size_t length_size = 0;  ///< Octets of length that follow.
    std::uint64_t length = 0;     ///< Added to the number in those octets.
    bool last = true;
  };
  using Syntax = std::optional<Chunk> (*)(std::uint8_t tag);

  explicit PayloadReader(Syntax syntax) : syntax_(syntax) {}
  Bytes take(Bytes& input, std::uint64_t count);

  Syntax syntax_;
  std::optional<Chunk> chunk_;  // What is still to come of the current one.
  bool inside_ = false;
  std::uint64_t offset_ = 0;
};

}  // namespace bloat
