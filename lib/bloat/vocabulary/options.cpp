#include "bloat/vocabulary/options.hpp"

namespace bloat::vocabulary {
namespace {

using std::uint16_t;
using std::uint32_t;
using std::uint8_t;

constexpr uint8_t copied_bit = 0x80;

// RFC 791's code for each SecurityLevel. Of its eight reserved codes, "Reserved" means the first.
constexpr std::array<uint16_t, 9> security_codes{0x0000, 0xf135, 0x789a, 0xbc4d, 0x5e26,
                                                 0xaf13, 0xd788, 0x6bc5, 0x35e2};

// For each option with a length: take() reads the octets behind the length and says whether the
// option's element can describe them, and put() writes them.

bool take(ReadCursor& in, Security& option) {
  const auto* const code = std::ranges::find(security_codes, in.read<uint16_t>());
  option.level = static_cast<SecurityLevel>(code - security_codes.begin());
  option.compartments = in.read<uint16_t>();
  option.handling = in.read<uint16_t>();
  option.tcc = in.read<uint8_t>() << 16;
  option.tcc |= in.read<uint16_t>();
  return code < &security_codes.back();  // "Reserved" does not say which code it was.
}

void put(WriteCursor& out, const Security& option) {
  out.write<uint16_t>(security_codes[static_cast<std::size_t>(option.level)]);
  out.write<uint16_t>(option.compartments);
  out.write<uint16_t>(option.handling);
  out.write<uint8_t>(option.tcc >> 16);
  out.write<uint16_t>(option.tcc);
}

template <Literal Text, uint8_t Type>
bool take(ReadCursor& in, Route<Text, Type>& option) {
  option.pointer = in.read<uint8_t>();
  while (in.rest().size() >= 4) option.hops.push_back({{in.read_array<4>()}});
  return !option.hops.empty();
}

template <Literal Text, uint8_t Type>
void put(WriteCursor& out, const Route<Text, Type>& option) {
  out.write<uint8_t>(option.pointer);
  for (const Hop& hop : option.hops) out.append(hop.address.octets);
}

bool take(ReadCursor& in, Stream& option) {
  option.id = in.read<uint16_t>();
  return true;
}

void put(WriteCursor& out, const Stream& option) { out.write<uint16_t>(option.id); }

bool take(ReadCursor& in, Timestamp& option) {
  option.pointer = in.read<uint8_t>();
  const auto halves = in.read<uint8_t>();
  option.overflow.value = halves >> 4;
  option.flag.value = halves & 15;
  while (in.rest().size() >= 4) {
    Stamp& stamp = option.stamps.emplace_back();
    if (option.has_addresses()) stamp.address = {in.read_array<4>()};
    stamp.time = in.read<uint32_t>();
  }
  return !option.stamps.empty() && (option.flag.value < 2 || option.flag.value == 3);
}

void put(WriteCursor& out, const Timestamp& option) {
  out.write<uint8_t>(option.pointer);
  out.write<uint8_t>(option.overflow.value << 4 | option.flag.value);
  for (const Stamp& stamp : option.stamps) {
    if (stamp.address) out.append(stamp.address->octets);
    out.write<uint32_t>(stamp.time);
  }
}

bool take(ReadCursor& in, TcpMss& option) {
  option.octets = in.read<uint16_t>();
  return true;
}

void put(WriteCursor& out, const TcpMss& option) { out.write<uint16_t>(option.octets); }

bool take(ReadCursor& in, TcpWindowScale& option) {
  option.shift = in.read<uint8_t>();
  return true;
}

void put(WriteCursor& out, const TcpWindowScale& option) { out.write<uint8_t>(option.shift); }

bool take(ReadCursor& /*in*/, TcpSackPermitted& /*option*/) { return true; }
void put(WriteCursor& /*out*/, const TcpSackPermitted& /*option*/) {}

bool take(ReadCursor& in, TcpSack& option) {
  while (in.rest().size() >= 8) option.blocks.push_back({in.read<uint32_t>(), in.read<uint32_t>()});
  return !option.blocks.empty();
}

void put(WriteCursor& out, const TcpSack& option) {
  for (const TcpBlock& block : option.blocks) {
    out.write<uint32_t>(block.left);
    out.write<uint32_t>(block.right);
  }
}

bool take(ReadCursor& in, TcpTimestamps& option) {
  option = {in.read<uint32_t>(), in.read<uint32_t>()};
  return true;
}

void put(WriteCursor& out, const TcpTimestamps& option) {
  out.write<uint32_t>(option.value);
  out.write<uint32_t>(option.echo);
}

void put(WriteCursor& out, const OtherIpOption& option) {
  out.append({option.data.data(), option.data.size()});
}

void put(WriteCursor& out, const OtherTcpOption& option) {
  out.append({option.data.data(), option.data.size()});
}

/// These options are a single octet. Any other needs a put(), or assemble_area() does not compile.
template <class Option>
constexpr bool has_no_length = std::same_as<Option, End> || std::same_as<Option, Noop> ||
                               std::same_as<Option, TcpEnd> || std::same_as<Option, TcpNoop>;

/// The first octet of an option.
template <class Option>
uint8_t type_of(const Option& option) {
  if constexpr (requires { option.kind; }) {
    return option.kind;
  } else if constexpr (requires { option.type; }) {
    return option.type;
  } else if constexpr (std::same_as<Option, OtherIpOption>) {
    return option.copied << 7 | option.option_class.value << 5 | option.number.value;
  } else {
    return option.copied << 7 | option.number;
  }
}

/// Adds an option of one octet, if `type` is one.
bool add_short(uint8_t type, IpOptions& out) {
  const bool copied = (type & copied_bit) != 0;
  switch (type & ~copied_bit) {
    case End::number: out.emplace_back(End{copied}); return true;
    case Noop::number: out.emplace_back(Noop{copied}); return true;
    default: return false;
  }
}

bool add_short(uint8_t kind, TcpOptions& out) {
  switch (kind) {
    case TcpEnd::kind: out.emplace_back(TcpEnd{}); return true;
    case TcpNoop::kind: out.emplace_back(TcpNoop{}); return true;
    default: return false;
  }
}

void add_other(uint8_t type, Bytes data, IpOptions& out) {
  out.emplace_back(OtherIpOption{(type & copied_bit) != 0,
                                 {static_cast<uint16_t>(type >> 5 & 3)},
                                 {static_cast<uint16_t>(type & 31)},
                                 static_cast<uint8_t>(data.size() + 2),
                                 {data.begin(), data.end()}});
}

void add_other(uint8_t kind, Bytes data, TcpOptions& out) {
  out.emplace_back(
      OtherTcpOption{kind, static_cast<uint8_t>(data.size() + 2), {data.begin(), data.end()}});
}

/// Adds an option with an element of its own, if there is one that fits.
template <class Options>
bool add_known(uint8_t type, Bytes data, Options& out) {
  return any_alternative<typename Options::value_type>(
      [&]<class Option>(std::type_identity<Option>) {
        if constexpr (requires(ReadCursor in, Option option) { take(in, option); }) {
          Option option;
          ReadCursor in(data);
          if (type != type_of(option) || !take(in, option) || !in.ok() || !in.rest().empty()) {
            return false;
          }
          if constexpr (requires { option.length; }) option.length = option.size();
          out.emplace_back(option);
          return true;
        }
        return false;
      });
}

template <class EndOfList, class Options>
bool describe_area(Bytes area, Options& out) {
  out.clear();
  ReadCursor in(area);
  while (!in.rest().empty()) {
    const auto type = in.read<uint8_t>();
    if (add_short(type, out)) {
      if (std::holds_alternative<EndOfList>(out.back())) break;
      continue;
    }
    const auto length = in.read<uint8_t>();
    if (length < 2) return false;
    const Bytes data = in.take(length - 2);
    if (!in.ok()) return false;
    if (!add_known(type, data, out)) add_other(type, data, out);
  }
  const Bytes fill = in.rest();
  return fill.size() < 4 && std::ranges::all_of(fill, [](uint8_t octet) { return octet == 0; });
}

template <class Options>
void assemble_area(const Options& options, WriteCursor& out) {
  const std::size_t start = out.size();
  const auto assemble_one = [&out](const auto& option) {
    out.write<uint8_t>(type_of(option));
    if constexpr (!has_no_length<std::remove_cvref_t<decltype(option)>>) {
      out.write<uint8_t>(option.size());
      put(out, option);
    }
  };
  for (const auto& option : options) std::visit(assemble_one, option);
  while ((out.size() - start) % 4 != 0 && out.ok()) out.write<uint8_t>(0);
}

}  // namespace

bool describe_options(Bytes area, IpOptions& out) { return describe_area<End>(area, out); }

bool describe_options(Bytes area, TcpOptions& out) {
  if (!area.empty()) return area.front() != TcpEnd::kind && describe_area<TcpEnd>(area, out);
  out.clear();
  out.emplace_back(TcpEnd{});
  return true;
}

void assemble_options(const IpOptions& options, WriteCursor& out) { assemble_area(options, out); }

void assemble_options(const TcpOptions& options, WriteCursor& out) {
  if (options.size() == 1 && std::holds_alternative<TcpEnd>(options.front())) return;
  assemble_area(options, out);
}

bool is_copied(const IpOption& option) {
  return std::visit([](const auto& known) { return (type_of(known) & copied_bit) != 0; }, option);
}

}  // namespace bloat::vocabulary
