// Builds a summary line.
#pragma once

#include "bloat/packet/octet_view.hpp"
#include "bloat/trace/frame/summary.hpp"
#include "bloat/trace/protocols/names.hpp"

namespace bloat::trace {

/// A number in hex, with at least `digits` digits.
struct HexNumber {
  template <class T>
  HexNumber(const Field<T>& field, int least_digits = 1)
      : value(field), digits(least_digits), is_present(field.is_present) {}
  HexNumber(std::uint64_t number, int least_digits = 1) : value(number), digits(least_digits) {}

  std::uint64_t value;
  int digits;
  bool is_present = true;
};

/// A decimal number with at least `digits` digits.
struct Padded {
  std::uint32_t value;
  int digits;
};

struct HexOctets {
  Bytes octets;
  std::string_view separator;
};

/// Text from a packet. Octets that are not printable ASCII are written as `cat -v` writes them.
struct PacketText {
  Bytes octets;
};

/// The name of a number. Without one it is `before`, the number and `after`.
struct NameOr {
  const Names& names;
  std::uint32_t number;
  std::string_view before;
  std::string_view after;
};

class Line {
 public:
  /// A line is cut here, since compressed names can make a small packet say very much.
  static constexpr std::size_t max_size = 16'384;

  Line(std::string& out, const SummaryStyle& its_style)
      : style(its_style), out_(out), start_(out.size()) {}

  /// Appends all the pieces. If one is a Field that the packet lacks, it appends none of them, and
  /// ends the line as require() does.
  template <class... Pieces>
  void operator()(const Pieces&... pieces) {
    if (require((is_there(pieces) && ...))) (put(pieces), ...);
  }

  /// Unless `is_whole`, ends the line with " [|protocol]". Returns whether the line goes on.
  bool require(bool is_whole) {
    if (is_open_ && (!is_whole || out_.size() - start_ > max_size)) mark_cut();
    return is_open_;
  }
  [[nodiscard]] bool is_open() const { return is_open_; }

  /// Appends the names of the bits that are set, the lowest first, or else "none".
  void flags(std::uint32_t bits, const Names& names, std::string_view separator);

  /// Starts a colour on a terminal, or with no argument ends it.
  void colour(std::string_view escape = "\x1b[0m") {
    if (style.colour) out_ += escape;
  }

  const SummaryStyle& style;
  std::string_view protocol;  ///< For the mark of a cut packet.
  bool is_dropped = false;    ///< Whether a daemon has refused the packet.

 private:
  static bool is_there(const auto& piece) {
    if constexpr (requires { piece.is_present; }) return piece.is_present;
    return true;
  }

  template <class T>
  void put(const Field<T>& field) {
    put(field.value);
  }
  void put(std::string_view text) { out_ += text; }
  void put(Port port) { put(static_cast<std::uint16_t>(port)); }
  void put(std::uint64_t number);
  void put(const IpAddress& address);
  void put(const MacAddress& address);
  void put(const HexNumber& number);
  void put(Padded number);
  void put(const HexOctets& hex);
  void put(const PacketText& text);
  void put(const NameOr& name);
  void mark_cut();

  std::string& out_;
  std::size_t start_;
  bool is_open_ = true;
};

}  // namespace bloat::trace
