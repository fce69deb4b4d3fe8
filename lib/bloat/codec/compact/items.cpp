#include "bloat/codec/compact/items.hpp"

namespace bloat::compact {
namespace {

constexpr Limits frame_limits{.depth = 4, .value_size = max_packet_size, .table_size = 8192};

Item to_item(const hessian::Token& token) {
  using hessian::Kind;
  const auto number = static_cast<std::uint64_t>(token.number);
  switch (token.kind) {
    case Kind::int32:
    case Kind::int64: return {token.number < 0 ? Item::Kind::other : Item::Kind::number, number};
    case Kind::boolean: return {Item::Kind::flag, number};
    case Kind::string: return {Item::Kind::text, 0, as_octets(token.text)};
    case Kind::binary: return {Item::Kind::octets, 0, token.octets};
    case Kind::map: return {Item::Kind::map};
    case Kind::list: return {Item::Kind::list};
    case Kind::close: return {Item::Kind::close};
    case Kind::error: return {Item::Kind::error};
    default: return {};
  }
}

Item to_item(const jsonb::Token& token) {
  using jsonb::Kind;
  switch (token.kind) {
    case Kind::integer:
      return {token.negative ? Item::Kind::other : Item::Kind::number, token.magnitude};
    case Kind::boolean: return {Item::Kind::flag, token.magnitude};
    case Kind::key:
    case Kind::string: return {Item::Kind::text, 0, as_octets(token.text)};
    case Kind::data: return {Item::Kind::octets, 0, token.octets};
    case Kind::object: return {Item::Kind::map};
    case Kind::array: return {Item::Kind::list};
    case Kind::close: return {Item::Kind::close};
    case Kind::error: return {Item::Kind::error};
    default: return {};
  }
}

}  // namespace

void ItemWriter::start(Framing framing) {
  out_.clear();
  json_ = framing == Framing::json_b ? &json_b_ : framing == Framing::json_c ? &json_c_ : nullptr;
  json_ ? json_->reset() : hessian_.reset();
}

void ItemWriter::key(std::string_view name) {
  json_ ? static_cast<void>(json_->key(name)) : hessian_.string(name);
}

void ItemWriter::number(std::uint32_t value) {
  if (json_) return json_->integer(value);
  value <= INT32_MAX ? hessian_.int32(static_cast<std::int32_t>(value)) : hessian_.int64(value);
}

void ItemWriter::flag(bool value) { json_ ? json_->boolean(value) : hessian_.boolean(value); }

void ItemWriter::text(std::string_view value) {
  json_ ? json_->string(value) : hessian_.string(value);
}

void ItemWriter::octets(Bytes value) { json_ ? json_->data(value) : hessian_.binary(value); }

void ItemWriter::begin_map() {
  if (json_) return json_->begin_object();
  hessian_.begin_map();
}

void ItemWriter::begin_list() {
  if (json_) return json_->begin_array();
  hessian_.begin_list();
}

void ItemWriter::close() { json_ ? json_->close() : hessian_.close(); }

ItemReader::ItemReader()
    : hessian_({}, frame_limits),
      json_({}, {jsonb::Dialect::json_c, {&dictionary(), 1}, frame_limits}) {}

void ItemReader::start(Bytes frame, Framing framing) {
  is_hessian_ = framing == Framing::hessian;
  is_hessian_ ? hessian_.reset(frame) : json_.reset(frame);
}

void ItemReader::next(Item& item) {
  item = is_hessian_ ? to_item(hessian_.next()) : to_item(json_.next());
}

const Error& ItemReader::error() const { return is_hessian_ ? hessian_.error() : json_.error(); }

bool ItemReader::truncated() const {
  return is_hessian_ ? hessian_.truncated() : json_.truncated();
}

Error ItemReader::error_here(std::string cause) const {
  return is_hessian_ ? hessian_.error_here(std::move(cause)) : json_.error_here(std::move(cause));
}

}  // namespace bloat::compact
