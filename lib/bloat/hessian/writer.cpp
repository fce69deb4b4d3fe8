#include "bloat/hessian/writer.hpp"

#include <fmt/core.h>

#include <bit>
#include <cmath>
#include <utility>

#include "bloat/hessian/bytecodes.hpp"
#include "bloat/hessian/payload.hpp"
#include "bloat/stream/refusals.hpp"
#include "bloat/stream/utf8.hpp"

namespace bloat::hessian {
namespace {

constexpr bool fits_bits(std::int64_t value, int bits) {
  return value >= -(std::int64_t{1} << (bits - 1)) && value < std::int64_t{1} << (bits - 1);
}

/// A compact form: the top of `number` goes into the code, and `Size` octets follow.
template <std::size_t Size>
void put_compact(Output& out, int zero, std::int64_t number) {
  out.put<Size>(static_cast<std::uint8_t>(zero + (number >> 8 * Size)), number);
}

/// The nearest whole number, if it fits 32 bits.
std::optional<std::int64_t> nearest_int32(double value) {
  if (!(std::abs(value) < 0x1p32)) return std::nullopt;
  const std::int64_t whole = std::llround(value);
  return fits_bits(whole, 32) ? std::optional(whole) : std::nullopt;
}

bool same_bits(double a, double b) {
  return std::bit_cast<std::uint64_t>(a) == std::bit_cast<std::uint64_t>(b);
}

struct StringChunk {
  std::size_t size = 0;
  std::size_t units = 0;
};

/// As much of `text` as one chunk holds without splitting a surrogate pair.
std::optional<StringChunk> first_string_chunk(std::string_view text) {
  StringChunk chunk;
  while (chunk.size < text.size()) {
    const std::size_t size = utf8::first_character(text.substr(chunk.size)).size;
    if (size == 0) return std::nullopt;
    const std::size_t units = size == 4 ? 2 : 1;
    if (chunk.units + units > max_chunk) break;
    chunk = {chunk.size + size, chunk.units + units};
  }
  return chunk;
}

void put_surrogate(Output& out, char32_t code) {
  out.put<2>(0xed, 0x8080 | (code & 0xfc0) << 2 | (code & 0x3f));
}

/// Java refuses four-octet UTF-8, so such characters become two surrogates.
void put_as_units(Output& out, std::string_view text) {
  const auto is_wide = [](char c) { return static_cast<std::uint8_t>(c) >= 0xf0; };
  while (true) {
    const std::size_t narrow = std::ranges::find_if(text, is_wide) - text.begin();
    out.append(text.substr(0, narrow));
    if (narrow == text.size()) return;
    const char32_t code = utf8::first_character(text.substr(narrow)).code;
    put_surrogate(out, utf8::high_surrogate(code));
    put_surrogate(out, utf8::low_surrogate(code));
    text.remove_prefix(narrow + 4);
  }
}

}  // namespace

void Writer::reset() {
  terminated_.clear();
  types_.clear();
  for (KnownClass& known : classes_) known.index.reset();
  containers_ = written_classes_ = 0;
}

void Writer::int32(std::int32_t value) {
  if (value >= -16 && value <= 47) return put_compact<0>(out_, 0x90, value);
  if (fits_bits(value, 12)) return put_compact<1>(out_, 0xc8, value);
  if (fits_bits(value, 19)) return put_compact<2>(out_, 0xd4, value);
  out_.put<4>('I', value);
}

void Writer::int64(std::int64_t value) {
  if (value >= -8 && value <= 15) return put_compact<0>(out_, 0xe0, value);
  if (fits_bits(value, 12)) return put_compact<1>(out_, 0xf8, value);
  if (fits_bits(value, 19)) return put_compact<2>(out_, 0x3c, value);
  if (fits_bits(value, 32)) return out_.put<4>('Y', value);
  out_.put<8>('L', value);
}

void Writer::real(double value) {
  // Comparing bits keeps -0.0 out of the compact forms, which would lose its sign.
  if (const auto whole = nearest_int32(value);
      whole && same_bits(static_cast<double>(*whole), value)) {
    if (*whole == 0 || *whole == 1) return put_compact<0>(out_, 0x5b, *whole);
    if (fits_bits(*whole, 8)) return out_.put<1>(0x5d, *whole);
    if (fits_bits(*whole, 16)) return out_.put<2>(0x5e, *whole);
  }
  if (const auto count = nearest_int32(value * 1000);
      count && same_bits(from_thousandths(*count), value)) {
    return out_.put<4>(0x5f, *count);
  }
  out_.put<8>('D', std::bit_cast<std::uint64_t>(value));
}

void Writer::date(std::int64_t milliseconds) {
  const std::int64_t minutes = milliseconds / milliseconds_per_minute;
  if (milliseconds % milliseconds_per_minute == 0 && fits_bits(minutes, 32)) {
    return out_.put<4>('K', minutes);
  }
  out_.put<8>('J', milliseconds);
}

void Writer::string(std::string_view text) {
  if (text.size() > max_chunk || !utf8::is_ascii(text)) return write_chunked_string(text);
  write_string_head(text.size(), true);
  out_.append(text);
}

void Writer::write_chunked_string(std::string_view text) {
  while (!text.empty()) {
    const std::optional<StringChunk> chunk = first_string_chunk(text);
    if (!chunk) return out_.fail({std::string(refusal::bad_utf8)});
    write_string_head(chunk->units, chunk->size == text.size());
    put_as_units(out_, text.substr(0, chunk->size));
    text.remove_prefix(chunk->size);
  }
}

void Writer::write_string_head(std::size_t units, bool last) {
  if (last && units < 32) return out_.put(units);
  if (last && units < 1024) return out_.put<1>(0x30 + (units >> 8), units);
  out_.put<2>(last ? 'S' : 'R', units);
}

void Writer::binary(Bytes octets) { frame_payload(octets, true, out_); }

std::int64_t Writer::begin_list(std::optional<std::size_t> length, Type type) {
  const bool counted = length && *length > 7;
  if (counted) {
    out_.put(type ? 'V' : 'X');
  } else if (length) {
    out_.put((type ? 0x70 : 0x78) + *length);
  } else {
    out_.put(type ? 'U' : 'W');
  }
  if (type) write_type(*type);
  if (counted) write_count(*length);
  return opened(!length);
}

std::int64_t Writer::begin_map(Type type) {
  out_.put(type ? 'M' : 'H');
  if (type) write_type(*type);
  return opened(true);
}

std::int64_t Writer::begin_object(ClassId id) {
  KnownClass& known = classes_.at(static_cast<std::size_t>(id));
  if (!known.index) {
    write_definition(*known.described);
    known.index = written_classes_++;
  }
  if (*known.index < 16) {
    out_.put(0x60 + *known.index);
  } else {
    out_.put('O');
    int32(*known.index);
  }
  return opened(false);
}

std::int64_t Writer::opened(bool terminated) {
  terminated_.push_back(terminated);
  return containers_++;
}

void Writer::close() {
  if (terminated_.empty()) return out_.fail({"close() without an open container"});
  if (terminated_.back() != 0) out_.put('Z');
  terminated_.pop_back();
}

void Writer::reference(std::int64_t container) {
  if (container < 0 || container >= containers_) {
    return out_.fail({fmt::format("a reference to container {}, which is not written", container)});
  }
  out_.put('Q');
  write_count(container);
}

ClassId Writer::define(const Class& described) {
  const auto [entry, is_new] = class_ids_.try_emplace(described, ClassId{classes_.size()});
  if (is_new) classes_.push_back({&entry->first});
  return entry->second;
}

void Writer::write_definition(const Class& described) {
  out_.put('C');
  string(described.name);
  write_count(described.fields.size());
  for (const std::string& field : described.fields) string(field);
}

void Writer::write_type(std::string_view type) {
  if (const auto known = types_.find(type); known != types_.end()) return int32(known->second);
  types_.emplace(type, types_.size());
  string(type);
}

void Writer::write_count(std::uint64_t count) {
  if (count > INT32_MAX) return out_.fail({fmt::format("Hessian cannot count to {}", count)});
  int32(static_cast<std::int32_t>(count));
}

}  // namespace bloat::hessian
