// The options of RFC 791, as RFC 3252 names them. size() is an option's size in a binary header.
#pragma once

#include <optional>

#include "bloat/vocabulary/terms.hpp"
#include "bloat/vocabulary/values.hpp"

namespace bloat::vocabulary {

/// A binary IPv4 or TCP header has no room for more.
inline constexpr std::size_t max_option_octets = 40;

template <Literal Text, std::uint8_t Number>
struct OneOctetOption {
  static constexpr Name<Text> name{};
  static constexpr std::uint8_t number = Number;
  static constexpr std::size_t size() { return 1; }
  static void walk(auto& v, auto& self) {
    v.leaf(name, required<"copied">(self.copied), fixed<"class", 0>(), fixed<"number", Number>());
  }

  bool copied = false;
};
using End = OneOctetOption<"end", 0>;
using Noop = OneOctetOption<"noop", 1>;

struct Security {
  static constexpr auto name = "security"_name;
  static constexpr std::uint8_t type = 130;
  static constexpr std::size_t size() { return 11; }
  static void walk(auto& v, auto& self) {
    v.leaf(name, fixed<"copied", 1>(), fixed<"class", 0>(), fixed<"number", 2>(),
           fixed<"length", size()>(), required<"security">(self.level),
           required<"compartments">(self.compartments), required<"handling">(self.handling),
           required<"tcc">(self.tcc));
    v.require(self.tcc < 1 << 24, "tcc must be below 16777216");
  }

  SecurityLevel level{};
  std::uint16_t compartments = 0;
  std::uint16_t handling = 0;
  std::uint32_t tcc = 0;
};

struct Hop {
  static constexpr auto name = "hop"_name;
  static void walk(auto& v, auto& self) { v.leaf(name, required<"address">(self.address)); }

  Ipv4Address address;
};

template <Literal Text, std::uint8_t Type>
struct Route {
  static constexpr Name<Text> name{};
  static constexpr std::uint8_t type = Type;
  [[nodiscard]] std::size_t size() const { return 3 + 4 * hops.size(); }
  static void walk(auto& v, auto& self) {
    v.parent(
        name, [&] { v.repeat(self.hops); }, fixed<"copied", Type / 128>(), fixed<"class", 0>(),
        fixed<"number", Type % 32>(), required<"length">(self.length),
        required<"pointer">(self.pointer));
    v.require(!self.hops.empty(), "a route needs at least one hop");
    v.require_length(self.length, self.size());
  }

  std::uint8_t length = 0;
  std::uint8_t pointer = 0;
  List<Hop, 9> hops;
};
using LooseRoute = Route<"loose", 131>;
using StrictRoute = Route<"strict", 137>;
using RecordRoute = Route<"record", 7>;

struct Stream {
  static constexpr auto name = "stream"_name;
  static constexpr std::uint8_t type = 136;
  static constexpr std::size_t size() { return 4; }
  static void walk(auto& v, auto& self) {
    v.leaf(name, fixed<"copied", 1>(), fixed<"class", 0>(), fixed<"number", 8>(),
           fixed<"length", size()>(), required<"id">(self.id));
  }

  std::uint16_t id = 0;
};

struct Stamp {
  static constexpr auto name = "tstamp"_name;
  static void walk(auto& v, auto& self) {
    v.leaf(name, required<"time">(self.time), implied<"address">(self.address));
  }

  std::uint32_t time = 0;
  std::optional<Ipv4Address> address;
};

struct Timestamp {
  static constexpr auto name = "timestamp"_name;
  static constexpr std::uint8_t type = 68;
  [[nodiscard]] bool has_addresses() const { return flag.value != 0; }
  [[nodiscard]] std::size_t size() const { return 4 + (has_addresses() ? 8 : 4) * stamps.size(); }
  static void walk(auto& v, auto& self) {
    v.parent(
        name, [&] { v.repeat(self.stamps); }, fixed<"copied", 0>(), fixed<"class", 2>(),
        fixed<"number", 4>(), required<"length">(self.length), required<"pointer">(self.pointer),
        required<"oflw">(self.overflow), required<"flag">(self.flag));
    v.require(self.flag.value != 2, "flag must be 0, 1 or 3");
    v.require(!self.stamps.empty(), "at least one tstamp is needed");
    for (const Stamp& stamp : self.stamps) {
      v.require(stamp.address.has_value() == self.has_addresses(),
                "with flag 0 no tstamp has an address, and otherwise each has one");
    }
    v.require_length(self.length, self.size());
  }

  std::uint8_t length = 0;
  std::uint8_t pointer = 0;
  UpTo<15> overflow;
  UpTo<3> flag;
  List<Stamp, 9> stamps;
};

/// An extension: any other option, or one that its own element cannot describe.
struct OtherIpOption {
  static constexpr auto name = "option"_name;
  [[nodiscard]] std::size_t size() const { return 2 + data.size(); }
  static void walk(auto& v, auto& self) {
    v.leaf(name, required<"copied">(self.copied), required<"class">(self.option_class),
           required<"number">(self.number), required<"length">(self.length),
           required<"data">(self.data));
    v.require_length(self.length, self.size());
  }

  bool copied = false;
  UpTo<3> option_class;
  UpTo<31> number;
  std::uint8_t length = 0;
  Hex data;
};

using IpOption = std::variant<Noop, End, Security, LooseRoute, StrictRoute, RecordRoute, Stream,
                              Timestamp, OtherIpOption>;
using IpOptions = List<IpOption, max_option_octets>;

/// Walks a list of IP or TCP options, whose end-of-list option is `EndOfList`.
template <class EndOfList>
void walk_options(auto& v, auto name, auto& options) {
  v.parent(name, [&] { v.repeat(options); });
  std::size_t octets = 0;
  for (const auto& option : options) {
    octets += std::visit([](const auto& known) { return known.size(); }, option);
    v.require(!std::holds_alternative<EndOfList>(option) || &option == &options.back(),
              "nothing may follow the end of the list");
  }
  v.require(octets <= max_option_octets, "options take more than 40 octets in binary");
}

}  // namespace bloat::vocabulary
