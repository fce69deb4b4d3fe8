#include "bloat/trace/protocols/field_writer.hpp"

#include <fmt/format.h>

#include <utility>

#include "bloat/trace/protocols/address_text.hpp"

namespace bloat::trace {

bool FieldWriter::has_room(std::size_t text_size) {
  text_size_ += text_size;
  const bool is_within = ++fields_ <= max_fields && text_size_ <= max_field_text;
  return skipped_depth_ == 0 && require(is_within, Flaw::too_many_fields);
}

TextHash FieldWriter::path_of(std::string_view name) {
  Level& parent = levels_[depth_];
  if (!name.empty()) return (depth_ == 0 ? parent.path : parent.path.then(".")).then(name);
  const fmt::format_int index(parent.items++);
  return parent.path.then("[").then({index.data(), index.size()}).then("]");
}

FieldWriter::Scope FieldWriter::open(std::string_view name, bool is_list) {
  // An outermost group and its `error` may pass the limits, so that the loss is always marked.
  const bool is_outermost = depth_ == 0;
  if (is_outermost || (has_room(0) && require(depth_ < max_field_depth, Flaw::too_deep))) {
    const TextHash path = path_of(name);
    levels_[++depth_] = {path};
    is_list ? sink_.open_list(name) : sink_.open(name);
  } else {
    ++skipped_depth_;
  }
  return Scope(*this);
}

void FieldWriter::close() {
  if (skipped_depth_ > 0) {
    --skipped_depth_;
    return;
  }
  --depth_;
  sink_.close();
}

void FieldWriter::put(std::string_view name, std::int64_t number) {
  if (!has_room(0)) return;
  const fmt::format_int digits(number);
  digest_ += digest_term(path_of(name), {digits.data(), digits.size()});
  sink_.number_field(name, number);
}

void FieldWriter::put_printable(std::string_view name, std::string_view text) {
  if (!has_room(text.size())) return;
  digest_ += digest_term(path_of(name), text);
  sink_.text_field(name, text);
}

void FieldWriter::put(std::string_view name, const IpAddress& address) {
  put_printable(name, AddressText(address).view());
}

void FieldWriter::put(std::string_view name, const MacAddress& address) {
  put_printable(name, AddressText(address).view());
}

void FieldWriter::put(std::string_view name, std::string_view text) {
  const auto is_plain = [](char c) { return c >= ' ' && c <= '~'; };
  if (std::ranges::all_of(text, is_plain) && !text.starts_with(' ') && !text.ends_with(' ')) {
    return put_printable(name, text);
  }
  std::string escaped;
  for (std::size_t i = 0; i < text.size(); ++i) {
    // Editors and mail programs drop spaces at the ends of a value.
    if (is_plain(text[i]) && (text[i] != ' ' || (i != 0 && i + 1 != text.size()))) {
      escaped += text[i];
    } else {
      append_hex(escaped += "\\x", as_octets(text.substr(i, 1)));
    }
  }
  put_printable(name, escaped);
}

void FieldWriter::flag(std::string_view name, bool is_set) {
  if (is_set) put(name, 1);
}

void FieldWriter::flags(std::string_view name, std::uint32_t bits, const Names& names) {
  const Scope scope = group(name);
  for (std::uint32_t bit = 0; bits >> bit != 0; ++bit) {
    if ((bits >> bit & 1) != 0 && !names[bit].empty()) put(names[bit], 1);
  }
}

void FieldWriter::named(std::string_view name, std::uint32_t number, const Names& names) {
  put(name, number);
  const std::string_view known = names[number];
  if (!known.empty()) put_printable(scratch_.assign(name).append("_name"), known);
}

void FieldWriter::hex(std::string_view name, Bytes octets, std::string_view separator) {
  if (octets.empty()) return;
  scratch_.clear();
  append_hex(scratch_, octets, separator);
  put_printable(name, scratch_);
}

void FieldWriter::padded_text(std::string_view name, Bytes octets) {
  const std::string_view text = as_text(octets).substr(0, as_text(octets).find('\0'));
  if (!text.empty()) put(name, text);
}

void FieldWriter::addresses(std::string_view name, OctetView area, std::size_t size,
                            std::optional<std::size_t> count) {
  const Scope scope = list(name);
  const std::size_t end = count ? *count * size : area.size();
  for (std::size_t at = 0; at < end && require(at + size <= area.size()); at += size) {
    put({}, area.address(at, size));
  }
}

void FieldWriter::numbers(std::string_view name, OctetView area, std::size_t size) {
  const Scope scope = list(name);
  for (std::size_t at = 0; at < area.size(); at += size) put({}, area.unsigned_of(at, size));
}

void FieldWriter::prefix(std::string_view name, Bytes leading, std::size_t size, unsigned length) {
  if (!require(length <= 8 * size && length <= 8 * leading.size())) return;
  std::array<std::uint8_t, sizeof(Ipv6Address)> octets{};
  std::copy_n(leading.begin(), std::min(size, leading.size()), octets.begin());
  scratch_ = AddressText(IpAddress(Bytes(octets).first(size))).view();
  scratch_.append("/").append(fmt::format_int(length).c_str());
  put_printable(name, scratch_);
}

void FieldWriter::write_flaw() {
  static constexpr Names flaws = "1=malformed|truncated|too deep|too many fields";
  if (flaw_ == Flaw::none || skipped_depth_ > 0) return;
  const std::string_view text = flaws[static_cast<std::uint32_t>(std::exchange(flaw_, Flaw::none))];
  digest_ += digest_term(path_of("error"), text);
  sink_.text_field("error", text);
}

void FieldWriter::finish() {
  if (fields_ > 0) sink_.number_field(digest_name, digest_);
}

}  // namespace bloat::trace
