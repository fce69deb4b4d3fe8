#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace bloat::trace {

/// Names for a protocol's numbers, listed as "zero|one|5=five|six".
class Names {
 public:
  consteval Names(const char* list) {
    std::uint32_t number = 0;
    for (const char* next = list; *next != '\0'; ++number) {
      const char* digit = next;
      std::uint32_t stated = 0;
      for (; *digit >= '0' && *digit <= '9'; ++digit) stated = 10 * stated + (*digit - '0');
      if (*digit == '=') {
        number = stated;
        next = digit + 1;
      }
      const char* const name = next;
      while (*next != '\0' && *next != '|') ++next;
      entries_.at(size_++) = {number, {name, static_cast<std::size_t>(next - name)}};
      if (*next == '|') ++next;
    }
  }

  /// Empty if the number has no name.
  constexpr std::string_view operator[](std::uint32_t number) const {
    for (std::size_t i = 0; i < size_; ++i) {
      if (entries_[i].number == number) return entries_[i].name;
    }
    return {};
  }

 private:
  struct Entry {
    std::uint32_t number = 0;
    std::string_view name;
  };
  std::array<Entry, 72> entries_{};
  std::size_t size_ = 0;
};

}  // namespace bloat::trace
