// The reader's strings and binary data. A single chunk of ASCII or of octets is used where it lies;
// everything else is joined in a buffer.
#include "bloat/hessian/bytecodes.hpp"
#include "bloat/hessian/reader.hpp"
#include "bloat/stream/refusals.hpp"
#include "bloat/stream/utf8.hpp"

namespace bloat::hessian {

bool Reader::read_string(Head head) {
  const auto units = static_cast<std::size_t>(head.number);
  if (head.op == Op::string && units <= limits_.value_size && input_.has(units) &&
      utf8::is_ascii(as_text(input_.window().first(units)))) {
    token_.text = as_text(input_.take(units));
    return true;
  }
  return join_string(head);
}

bool Reader::join_string(Head head) {
  joined_.clear();
  while (append_units(head.number)) {
    if (joined_.size() > limits_.value_size) return fail(refusal::too_long(limits_));
    token_.text = joined_;
    if (head.op == Op::string) return true;
    if (!read_head(head)) return false;
    if (head.op != Op::string && head.op != Op::string_chunk) {
      return fail_expecting("the rest of a string", head);
    }
  }
  return false;
}

/// A chunk's length counts UTF-16 units, so its end is found only by decoding it.
bool Reader::append_units(std::int64_t units) {
  while (units > 0) {
    if (!need(units)) return false;  // Each unit takes at least one octet.
    const Bytes window = input_.window();
    const std::int64_t most = std::min(units, std::ssize(window));
    std::int64_t ascii = 0;
    while (ascii < most && window[ascii] < 0x80) ++ascii;
    if (ascii > 0) {
      joined_ += as_text(input_.take(ascii));
      units -= ascii;
      continue;
    }
    const std::size_t size = utf8::sequence_size(window.front());
    if (!need(size)) return false;
    const utf8::Character character = utf8::first_character(as_text(input_.take(size)));
    if (character.size == 0) return fail(refusal::bad_utf8);
    utf8::append_joining(joined_, character.code);
    units -= size == 4 ? 2 : 1;
  }
  return units == 0 || fail("a string's length ends inside a character");
}

bool Reader::read_binary(Head head) {
  const auto size = static_cast<std::size_t>(head.number);
  if (head.op == Op::binary && size <= limits_.value_size && input_.has(size)) {
    token_.octets = input_.take(size);
    return true;
  }
  return join_binary(head);
}

bool Reader::join_binary(Head head) {
  joined_.clear();
  while (need(head.number)) {
    if (joined_.size() + head.number > limits_.value_size) return fail(refusal::too_long(limits_));
    joined_ += as_text(input_.take(head.number));
    token_.octets = as_octets(joined_);
    if (head.op == Op::binary) return true;
    if (!read_head(head)) return false;
    if (head.op != Op::binary && head.op != Op::binary_chunk) {
      return fail_expecting("the rest of binary data", head);
    }
  }
  return false;
}

}  // namespace bloat::hessian
