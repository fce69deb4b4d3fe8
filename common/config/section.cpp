#include "common/config/section.hpp"

#include <fmt/core.h>

#include "common/text/words.hpp"

namespace bloat {

void Entry::refuse(std::string_view why) const {
  const std::string_view dashes = line ? "" : "--";
  throw ConfigError({.cause = fmt::format("{}{}: {}", dashes, option->name, why), .line = line});
}

void Entry::expected(std::string_view what) const {
  refuse(fmt::format("'{}' is not {}", quotable(value), what));
}

void Section::add(Entry entry) {
  if (entry.value.empty()) entry.refuse("the value is missing");
  std::vector<Entry>& entries = entries_[entry.option->name];
  if (!entries.empty() && !entry.option->is_list) {
    const auto first = entries.front().line;
    entry.refuse(first ? fmt::format("already set on line {}; keep one", *first)
                       : "given twice; keep one");
  }
  entries.push_back(std::move(entry));
}

void Section::override_with(const Section& other) {
  for (const auto& [name, entries] : other.entries_) entries_[name] = entries;
}

const Entry* Section::find(std::string_view name) const {
  const auto entries = all(name);
  return entries.empty() ? nullptr : &entries.front();
}

std::span<const Entry> Section::all(std::string_view name) const {
  const auto found = entries_.find(name);
  return found == entries_.end() ? std::span<const Entry>() : found->second;
}

void PeerSection::refuse(std::string_view why) const {
  throw ConfigError({.cause = fmt::format("[peer.{}] {}", name, why), .line = line});
}

}  // namespace bloat
