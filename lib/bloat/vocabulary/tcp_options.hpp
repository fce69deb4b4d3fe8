// TCP's options. The RFC has the first three; the others are extensions. size() is an option's size
// in a binary header.
#pragma once

#include "bloat/vocabulary/ip_options.hpp"

namespace bloat::vocabulary {

template <Literal Text, std::uint8_t Kind>
struct BareTcpOption {
  static constexpr Name<Text> name{};
  static constexpr std::uint8_t kind = Kind;
  static constexpr std::size_t size() { return 1; }
  static void walk(auto& v, auto& /*self*/) { v.leaf(name, fixed<"kind", Kind>()); }
};
using TcpEnd = BareTcpOption<"tcp.end", 0>;
using TcpNoop = BareTcpOption<"tcp.noop", 1>;

struct TcpMss {
  static constexpr auto name = "tcp.mss"_name;
  static constexpr std::uint8_t kind = 2;
  static constexpr std::size_t size() { return 4; }
  static void walk(auto& v, auto& self) {
    v.leaf(name, fixed<"kind", kind>(), fixed<"length", size()>(), required<"size">(self.octets));
  }

  std::uint16_t octets = 0;
};

struct TcpWindowScale {
  static constexpr auto name = "tcp.wscale"_name;
  static constexpr std::uint8_t kind = 3;
  static constexpr std::size_t size() { return 3; }
  static void walk(auto& v, auto& self) {
    v.leaf(name, fixed<"kind", kind>(), fixed<"length", size()>(), required<"shift">(self.shift));
  }

  std::uint8_t shift = 0;
};

struct TcpSackPermitted {
  static constexpr auto name = "tcp.sack.permitted"_name;
  static constexpr std::uint8_t kind = 4;
  static constexpr std::size_t size() { return 2; }
  static void walk(auto& v, auto& /*self*/) {
    v.leaf(name, fixed<"kind", kind>(), fixed<"length", size()>());
  }
};

struct TcpBlock {
  static constexpr auto name = "tcp.block"_name;
  static void walk(auto& v, auto& self) {
    v.leaf(name, required<"left">(self.left), required<"right">(self.right));
  }

  std::uint32_t left = 0;
  std::uint32_t right = 0;
};

struct TcpSack {
  static constexpr auto name = "tcp.sack"_name;
  static constexpr std::uint8_t kind = 5;
  [[nodiscard]] std::size_t size() const { return 2 + 8 * blocks.size(); }
  static void walk(auto& v, auto& self) {
    v.parent(
        name, [&] { v.repeat(self.blocks); }, fixed<"kind", kind>(),
        required<"length">(self.length));
    v.require(!self.blocks.empty(), "at least one tcp.block is needed");
    v.require_length(self.length, self.size());
  }

  std::uint8_t length = 0;
  List<TcpBlock, 4> blocks;
};

struct TcpTimestamps {
  static constexpr auto name = "tcp.timestamps"_name;
  static constexpr std::uint8_t kind = 8;
  static constexpr std::size_t size() { return 10; }
  static void walk(auto& v, auto& self) {
    v.leaf(name, fixed<"kind", kind>(), fixed<"length", size()>(), required<"value">(self.value),
           required<"echo">(self.echo));
  }

  std::uint32_t value = 0;
  std::uint32_t echo = 0;
};

/// Any other option, or one that its own element cannot describe.
struct OtherTcpOption {
  static constexpr auto name = "tcp.option"_name;
  [[nodiscard]] std::size_t size() const { return 2 + data.size(); }
  static void walk(auto& v, auto& self) {
    v.leaf(name, required<"kind">(self.kind), required<"length">(self.length),
           required<"data">(self.data));
    v.require_length(self.length, self.size());
  }

  std::uint8_t kind = 0;
  std::uint8_t length = 0;
  Hex data;
};

// The most frequent come first, since readers try them in this order.
using TcpOption = std::variant<TcpNoop, TcpTimestamps, TcpEnd, TcpMss, TcpWindowScale,
                               TcpSackPermitted, TcpSack, OtherTcpOption>;

/// The DTD demands one option, so a lone TcpEnd stands for none.
using TcpOptions = List<TcpOption, max_option_octets>;

}  // namespace bloat::vocabulary
