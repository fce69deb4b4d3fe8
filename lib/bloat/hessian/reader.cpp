// The reader's structure: values and containers.
#include "bloat/hessian/reader.hpp"

#include <fmt/core.h>

#include <bit>

#include "bloat/base/cursor.hpp"
#include "bloat/hessian/bytecodes.hpp"
#include "bloat/stream/big_endian.hpp"
#include "bloat/stream/refusals.hpp"

namespace bloat::hessian {
namespace {

constexpr std::size_t longest_head = 9;

/// `following` holds the octets after the code at its top; the rest of it may be anything.
Head make_head(std::uint8_t code, std::uint64_t following) {
  const Bytecode& form = bytecodes[code];
  const int bits = 8 * form.size;
  const std::int64_t number = form.is_signed
                                  ? static_cast<std::int64_t>(following) >> (64 - bits)
                                  : static_cast<std::int64_t>(following >> 1 >> (63 - bits));
  return {form.op, code, form.base + number};
}

}  // namespace

Reader::Reader(Input input, const Limits& limits) : input_(std::move(input)), limits_(limits) {}

void Reader::reset(Input input) {
  input_ = std::move(input);
  token_.kind = Kind::end;
  level_ = {};
  outer_.clear();
  clear_tables();
  scope_ = TableScope::unknown;
  start_ = expanded_ = 0;
}

inline const Token& Reader::yield(Kind kind, std::int64_t number) {
  token_.kind = kind;
  token_.number = number;
  return token_;
}

inline const Token& Reader::yield_real(double real) {
  token_.kind = Kind::real;
  token_.real = real;
  return token_;
}

[[gnu::always_inline]] inline const Token& Reader::read_value(Head head) {
  switch (head.op) {
    case Op::null: return yield(Kind::null, 0);
    case Op::boolean: return yield(Kind::boolean, head.number);
    case Op::int32: return yield(Kind::int32, head.number);
    case Op::int64: return yield(Kind::int64, head.number);
    case Op::whole_double: return yield_real(static_cast<double>(head.number));
    case Op::thousandths: return yield_real(from_thousandths(head.number));
    case Op::double_bits: return yield_real(std::bit_cast<double>(head.number));
    case Op::milliseconds: return yield(Kind::date, head.number);
    case Op::minutes: return yield(Kind::date, head.number * milliseconds_per_minute);
    case Op::string:
    case Op::string_chunk: return read_string(head) ? yield(Kind::string, 0) : token_;
    case Op::binary:
    case Op::binary_chunk: return read_binary(head) ? yield(Kind::binary, 0) : token_;
    case Op::object: return open_object(head.number);
    default: return read_structure(head);
  }
}

const Token& Reader::next() {
  if (level_.remaining == 0) return token_.kind == Kind::error ? token_ : close();
  start_ = input_.offset();
  const Bytes window = input_.window();
  if (window.size() < longest_head) [[unlikely]] {
    return read_near_end();
  }
  --level_.remaining;
  input_.take(1 + bytecodes[window[0]].size);
  return read_value(make_head(window[0], load<std::uint64_t>(window, 1)));
}

const Token& Reader::read_near_end() {
  if (outer_.empty() && !input_.has(1) && !input_.failure()) return yield(Kind::end, 0);
  --level_.remaining;
  Head head;
  return read_head(head) ? read_value(head) : token_;
}

const Token& Reader::read_structure(Head head) {
  switch (head.op) {
    case Op::list:
    case Op::counted_list:
    case Op::open_list:
    case Op::map: return open_collection(head);
    case Op::indexed_object: return read_count(head.number) ? open_object(head.number) : token_;
    case Op::terminator: return terminate();
    case Op::definition: return read_defined_value();
    case Op::reference: return read_reference();
    default: return refuse(fmt::format("x{:02x} is not a bytecode of Hessian 2.0", head.code));
  }
}

const Token& Reader::open_collection(Head head) {
  token_.type.reset();
  if (bytecodes[head.code].typed && !read_type()) return token_;
  if (head.op == Op::counted_list && !read_count(head.number)) return token_;
  token_.number = head.op == Op::list || head.op == Op::counted_list ? head.number : -1;
  return open(head.op == Op::map ? Kind::map : Kind::list, token_.number);
}

const Token& Reader::open_object(std::int64_t index) {
  if (base_.classes + index >= std::ssize(classes_) && !share_tables(index, classes_.size())) {
    return refuse(fmt::format("an object of class {}, which is not defined", index));
  }
  index += base_.classes;
  const Definition& definition = classes_[index];
  if (!charge_expansion(definition.name_octets)) return token_;
  token_.number = index;
  token_.definition = &definition.described;
  return open(Kind::object, std::ssize(definition.described.fields));
}

const Token& Reader::open(Kind kind, std::int64_t length) {
  if (outer_.size() >= limits_.depth) return refuse(refusal::too_deep(limits_));
  outer_.push_back(level_);
  level_ = {length, kind};
  ++containers_;
  token_.kind = kind;
  return token_;
}

const Token& Reader::terminate() {
  if (outer_.empty() || level_.remaining >= 0) return refuse("a Z stands where a value should");
  const bool after_key = level_.kind == Kind::map && level_.remaining % 2 != 0;
  return after_key ? refuse("a map ends between a key and its value") : close();
}

const Token& Reader::close() {
  start_ = input_.offset();
  level_ = outer_.back();
  outer_.pop_back();
  return yield(Kind::close, 0);
}

const Token& Reader::read_defined_value() {
  Head head;
  do {
    if (!read_definition()) return token_;
    start_ = input_.offset();
    if (!read_head(head)) return token_;
  } while (head.op == Op::definition);
  if (head.op == Op::terminator) return refuse("no value follows a class definition");
  return read_value(head);
}

bool Reader::read_count(std::int64_t& count) {
  Head head;
  if (!read_head(head)) return false;
  if (head.op != Op::int32) return fail_expecting("an int", head);
  count = head.number;
  return count >= 0 || fail(fmt::format("a length or an index is negative: {}", count));
}

bool Reader::read_head(Head& head) {
  if (!need(1)) return false;
  const std::uint8_t code = input_.take(1).front();
  const std::size_t size = bytecodes[code].size;
  if (!need(size)) return false;
  head = make_head(code, size == 0 ? 0 : big_endian_number(input_.take(size)) << (64 - 8 * size));
  return true;
}

bool Reader::charge_expansion(std::size_t octets) {
  expanded_ += octets;
  return !refusal::expands_too_far(limits_, expanded_, input_.offset()) ||
         fail(refusal::too_expansive(limits_));
}

bool Reader::need(std::size_t count) {
  if (input_.has(count)) return true;
  needed_offset_ = input_.offset() + count;
  const std::optional<Error>& failure = input_.failure();
  return fail(failure ? std::string_view(failure->cause) : refusal::truncated);
}

bool Reader::truncated() const { return error_.cause == refusal::truncated; }

bool Reader::fail_expecting(std::string_view wanted, Head found) {
  return fail(fmt::format("expected {}, found bytecode x{:02x}", wanted, found.code));
}

bool Reader::fail(std::string_view cause) {
  refuse(cause);
  return false;
}

const Token& Reader::refuse(std::string_view cause) {
  error_.cause = cause;
  error_.offset = start_;
  level_.remaining = 0;  // So next() needs only one check for a close and an error.
  return yield(Kind::error, 0);
}

}  // namespace bloat::hessian
