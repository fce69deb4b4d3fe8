// The wording of the options of Multipath TCP.
#include "bloat/trace/protocols/ip_summary.hpp"

namespace bloat::trace {
namespace {

// Each of these is given the option's data, which begins with its subtype. It returns false if the
// data has a size that the subtype cannot have.

bool summarise_capable(Line& line, OctetView data) {
  const unsigned version = data.u8(0).bits(0, 4);
  if (data.size() != 2 && data.size() != 10 && data.size() < 18) return false;
  line(" v", version, data.u8(1).has(0x80) ? " csum" : "");
  if (data.size() == 2) return true;
  line(" {0x", HexNumber{data.u64(2)});
  if (data.size() >= 18) line(",0x", HexNumber{data.u64(10)});
  line("}");
  return true;
}

bool summarise_join(Line& line, OctetView data) {
  if (data.size() == 22) {
    line(" hmac 0x", HexOctets{data.part(2).octets});
    return true;
  }
  if (data.size() != 10 && data.size() != 14) return false;
  line(data.u8(0).has(1) ? " backup" : "", " id ", data.u8(1));
  data.size() == 10 ? line(" token 0x", HexNumber{data.u32(2)})
                    : line(" hmac 0x", HexNumber{data.u64(2)});
  line(" nonce 0x", HexNumber{data.u32(data.size() - 4)});
  return true;
}

bool summarise_data_sequence(Line& line, OctetView data) {
  const Field8 flags = data.u8(1);
  const std::size_t ack_size = !flags.has(1) ? 0 : flags.has(2) ? 8 : 4;
  const std::size_t sequence_size = flags.has(8) ? 8 : 4;
  const OctetView mapping = data.part(2 + ack_size);
  const auto number = [](OctetView at, std::size_t size) -> std::uint64_t {
    return size == 8 ? at.u64(0).value : at.u32(0).value;
  };
  if (data.size() < 2 + ack_size + (flags.has(4) ? sequence_size + 6 : 0)) return false;
  if (flags.has(0x10)) line(" fin");
  if (ack_size > 0) line(" ack ", number(data.part(2), ack_size));
  if (!flags.has(4)) return true;
  line(" seq ", number(mapping, sequence_size), " subseq ", mapping.u32(sequence_size), " len ",
       mapping.u16(sequence_size + 4));
  const Field16 checksum = mapping.u16(sequence_size + 6);
  if (checksum.is_present) line(" csum 0x", HexNumber{checksum});
  return true;
}

bool summarise_add_address(Line& line, OctetView data) {
  static constexpr Names forms = "v1|v1-echo|4=v0-ip4|6=v0-ip6";
  const std::size_t address_size = data.size() >= 18 ? 16 : 4;
  const OctetView rest = data.part(2 + address_size);
  if (data.size() < 6 || (rest.size() & ~10U) != 0) return false;  // A port, an HMAC, or both.
  line(" ", NameOr{forms, data.u8(0).bits(0, 4), "flags "}, " id ", data.u8(1), " ",
       data.address(2, address_size));
  if (rest.size() % 8 == 2) line(":", rest.u16(0));
  if (rest.size() >= 8) line(" hmac 0x", HexNumber{rest.u64(rest.size() - 8)});
  return true;
}

bool summarise_subtype(Line& line, OctetView data) {
  switch (data.u8(0) >> 4) {
    case 0: return summarise_capable(line, data);
    case 1: return summarise_join(line, data);
    case 2: return summarise_data_sequence(line, data);
    case 3: return summarise_add_address(line, data);
    case 4:
      line(" id");
      for (const std::uint8_t id : data.part(1).octets) line(" ", id);
      return true;
    case 5:
      line(data.u8(0).has(1) ? " backup" : " non-backup");
      if (data.size() > 1) line(" id ", data.u8(1));
      return true;
    case 6:
      if (data.size() == 10) line(" seq ", data.u64(2));
      return data.size() == 10;
    case 7:
      if (data.size() == 10) line(" key 0x", HexNumber{data.u64(2)});
      return data.size() == 10;
    default: return true;
  }
}

}  // namespace

bool summarise_mptcp(Line& line, OctetView data) {
  static constexpr Names subtypes = "capable|join|dss|add-addr|rem-addr|prio|fail|fast-close";
  const std::string_view name = subtypes[data.u8(0) >> 4];
  line("mptcp ", data.size() + 2, " ", name.empty() ? "unknown" : name);
  return summarise_subtype(line, data);
}

}  // namespace bloat::trace
