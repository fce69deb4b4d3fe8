#include "bloat/trace/record.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "bloat/base/text.hpp"

namespace bloat::trace {

bool is_plain_text(std::string_view text) { return is_harmless_text(text); }

void Notes::add_comment(std::string_view text) {
  if (is_plain_text(text) && find(OptionCode::comment) == nullptr) {
    comments.emplace_back(text);
  } else {
    options.push_back({OptionCode::comment, Buffer(text.begin(), text.end())});
  }
}

const RawOption* Notes::find(OptionCode code) const {
  const auto found = std::ranges::find(options, code, &RawOption::code);
  return found == options.end() ? nullptr : &*found;
}

std::size_t Notes::octets() const {
  // With what it costs to keep an empty one, so that the sum also bounds memory.
  constexpr std::size_t overhead = 32;
  std::size_t sum = 0;
  for (const std::string& comment : comments) sum += overhead + comment.size();
  for (const RawOption& option : options) sum += overhead + option.value.size();
  return sum;
}

Result<void> Notes::check_limits() const {
  if (comments.size() + options.size() <= max_notes && octets() <= max_notes_size) return {};
  return Error{fmt::format("comments and options pass the limit of {}, or {} octets, for a record",
                           max_notes, max_notes_size)};
}

Result<void> RecordSink::put(const Record& record) {
  if (const auto* packet = std::get_if<Packet>(&record)) {
    ++packets_;
    if (packet->interface >= interfaces_.size()) {
      return Error{fmt::format("interface {} has not been described", packet->interface)};
    }
    return put_packet(*packet, interfaces_[packet->interface]);
  }
  if (const auto* interface = std::get_if<Interface>(&record)) return add_interface(*interface);
  if (const auto* block = std::get_if<Block>(&record)) return put_block(*block);
  capture_ = std::get<Capture>(record);
  interfaces_.clear();
  interfaces_size_ = 0;
  return put_capture(capture_);
}

Result<void> RecordSink::add_interface(const Interface& interface) {
  interfaces_size_ +=
      interface.name.size() + interface.description.size() + interface.notes.octets();
  if (interfaces_.size() == max_interfaces || interfaces_size_ > max_interfaces_size) {
    return Error{fmt::format("interfaces pass the limit of {}, or {} octets, for a capture",
                             max_interfaces, max_interfaces_size)};
  }
  interfaces_.push_back(interface);
  return put_interface(interface);
}

}  // namespace bloat::trace
