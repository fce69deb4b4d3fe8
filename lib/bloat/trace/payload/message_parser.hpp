// What the parsers of Dubbo frames, HTTP messages and bare values have in common.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "bloat/convert/value_decoder.hpp"

namespace bloat::trace {

/// The largest Dubbo frame, HTTP body, or string among bare values. It is Dubbo's own default.
inline constexpr std::size_t max_message_size = std::size_t{8} << 20;
inline constexpr Limits payload_limits{.value_size = max_message_size,
                                       .table_size = std::size_t{1} << 20};

/// The values that a packet completed, and the problems that it showed.
struct Findings {
  std::vector<std::string> values;    ///< Each is one line of JSON.
  std::vector<std::string> problems;  ///< Each says what is not shown, and why.
  std::size_t size = 0;               ///< About the memory that the two lists would take.

  /// One segment can fill a hole and release thousands. Past this size, findings are dropped.
  static constexpr std::size_t max_size = 4 * max_message_size;
  void add_value(Result<std::string> json);
  void add_problem(std::string problem);

 private:
  bool make_room(std::size_t octets);
};

/// Finds the values in one direction of a stream, starting at the first octet of a message.
class MessageParser {
 public:
  virtual ~MessageParser() = default;

  /// Fails if the stream is not of this kind, or the parser has lost its place. A bad message
  /// whose end is known is only a problem in `findings`.
  virtual Result<void> feed(Bytes octets, Findings& findings) = 0;
  /// Steps over octets that were not captured. False if the parser then has lost its place.
  virtual bool skip(std::uint64_t size, Findings& findings) = 0;
  /// The sender has closed the stream.
  virtual Result<void> end(Findings& /*findings*/) { return {}; }

  [[nodiscard]] virtual bool is_between_messages() const = 0;
  /// About how many octets of memory it holds.
  [[nodiscard]] virtual std::size_t memory() const = 0;
};

/// Whether some octets begin with a signature. They may be too few to tell.
enum class Match : std::uint8_t { no, maybe, yes };
Match match_prefix(Bytes octets, std::string_view signature);

/// The body of a message, collected from its pieces.
class Body {
 public:
  void append(Bytes piece);
  /// Some of it was not captured.
  void lose(std::uint64_t size);

  /// The octets, or why they are not all there.
  [[nodiscard]] Result<Bytes> octets() const;
  [[nodiscard]] bool is_empty() const { return size_ == 0 && lost_ == 0; }
  [[nodiscard]] std::size_t memory() const { return octets_.capacity(); }

 private:
  Buffer octets_;
  std::uint64_t size_ = 0;
  std::uint64_t lost_ = 0;
};

/// All the values in a body, or an error.
Result<std::vector<DecodedValue>> decode_body(Bytes body, ValueFormat format);

}  // namespace bloat::trace
