// Hessian 1, read into the tokens of 2.0. Every item begins with a letter, lengths have 16 bits,
// and lists, maps and messages end with 'z'. An object is a map whose type is its class.
#include <fmt/core.h>

#include <bit>

#include "bloat/hessian/message_reader.hpp"
#include "bloat/stream/big_endian.hpp"
#include "bloat/stream/refusals.hpp"

namespace bloat::hessian {

/// Takes the next octet if it is `code`. That octet must have arrived.
bool MessageReader::skip(char code) {
  if (as_text(reader_.input_.window()).front() != code) return false;
  reader_.input_.take(1);
  return true;
}

const Event& MessageReader::begin_v1_message() {
  const bool is_call = reader_.input_.take(3).front() == 'c';
  message_.method.clear();
  if (!reader_.need(1)) return yield(Event::Kind::error);
  if (skip('H')) return refuse("a Hessian 1 message with headers: not supported");
  if (!is_call) {
    const bool is_fault = reader_.input_.window().front() == 'f';
    return begin_message(Version::v1, is_fault ? MessageType::fault : MessageType::reply, 1);
  }
  if (!skip('m')) return refuse("a Hessian 1 call does not name its method");
  if (!read_v1_name(message_.method)) return yield(Event::Kind::error);
  return begin_message(Version::v1, MessageType::call, -1);
}

bool MessageReader::read_v1_token() {
  reader_.start_ = offset();
  if (!reader_.need(1)) return false;
  const std::uint8_t code = reader_.input_.take(1).front();
  --reader_.level_.remaining;
  Token& token = reader_.token_;
  switch (code) {
    case 'N': token.kind = Kind::null; return true;
    case 'T':
    case 'F':
      token.kind = Kind::boolean;
      token.number = code == 'T' ? 1 : 0;
      return true;
    case 'I': return read_v1_number(Kind::int32, 4);
    case 'L': return read_v1_number(Kind::int64, 8);
    case 'D': return read_v1_number(Kind::real, 8);
    case 'd': return read_v1_number(Kind::date, 8);
    case 'S':
    case 's':
    case 'X':  // XML, as a string.
    case 'x':
    case 'B':
    case 'b': return read_v1_chunks(code);
    case 'V': return open_v1_container(Kind::list);
    case 'M': return open_v1_container(Kind::map);
    case 'z': return close_v1_container();
    case 'R': return read_v1_reference();
    case 'r': return reader_.fail("a Hessian 1 remote object: not supported");
    case 'f':
      if (depth() != 1 || !state_.in_message || message_.type != MessageType::fault) break;
      token.type.reset();
      return reader_.open(Kind::map, token.number = -1).kind != Kind::error;
    default: break;
  }
  return reader_.fail(fmt::format("x{:02x} is not a bytecode of Hessian 1", code));
}

bool MessageReader::read_v1_number(Kind kind, std::size_t size) {
  if (!reader_.need(size)) return false;
  const std::uint64_t bits = big_endian_number(reader_.input_.take(size));
  Token& token = reader_.token_;
  token.kind = kind;
  token.number = size == 4 ? static_cast<std::int32_t>(bits) : static_cast<std::int64_t>(bits);
  token.real = std::bit_cast<double>(bits);
  return true;
}

/// The last chunk has the capital letter, and those before it the small one.
bool MessageReader::read_v1_chunks(std::uint8_t code) {
  constexpr std::uint8_t small_letter = 0x20;
  const int last_code = code & ~small_letter;
  Input& input = reader_.input_;
  std::string& joined = reader_.joined_;
  joined.clear();
  while (reader_.need(2)) {
    const auto length = static_cast<std::int64_t>(big_endian_number(input.take(2)));
    if (!(last_code == 'B' ? reader_.need(length) : reader_.append_units(length))) return false;
    if (last_code == 'B') joined += as_text(input.take(length));
    if (joined.size() > reader_.limits_.value_size) {
      return reader_.fail(refusal::too_long(reader_.limits_));
    }
    if (code == last_code) {
      reader_.token_.kind = last_code == 'B' ? Kind::binary : Kind::string;
      reader_.token_.text = joined;
      reader_.token_.octets = as_octets(joined);
      return true;
    }
    if (!reader_.need(1)) return false;
    code = input.take(1).front();
    if ((code & ~small_letter) != last_code) {
      return reader_.fail(fmt::format("expected another Hessian 1 chunk, found x{:02x}", code));
    }
  }
  return false;
}

bool MessageReader::read_v1_name(std::string& name) {
  if (!read_v1_chunks('S')) return false;
  name = reader_.token_.text;
  return true;
}

bool MessageReader::open_v1_container(Kind kind) {
  v1_type_.clear();
  if (!reader_.need(1) || (skip('t') && !read_v1_name(v1_type_))) return false;
  // A list may state its length, but it ends with 'z' all the same.
  if (kind == Kind::list && (!reader_.need(1) || (skip('l') && !read_v1_number(Kind::int32, 4)))) {
    return false;
  }
  Token& token = reader_.token_;
  token.type = v1_type_.empty() ? std::nullopt : std::optional<std::string_view>(v1_type_);
  return reader_.open(kind, token.number = -1).kind != Kind::error;
}

bool MessageReader::close_v1_container() {
  if (reader_.depth() == 0) return reader_.fail("a Hessian 1 'z' stands where a value should");
  return reader_.terminate().kind != Kind::error;
}

bool MessageReader::read_v1_reference() {
  if (!read_v1_number(Kind::reference, 4)) return false;
  std::int64_t& index = reader_.token_.number;
  // Hessian 2.0 counts a fault's own map as container 0, and Hessian 1 does not count it.
  const int uncounted = state_.in_message && message_.type == MessageType::fault ? 1 : 0;
  if (index < 0 || index + uncounted >= reader_.containers_) {
    return reader_.fail(fmt::format("a Hessian 1 reference to unknown container {}", index));
  }
  index += uncounted;
  return true;
}

}  // namespace bloat::hessian
