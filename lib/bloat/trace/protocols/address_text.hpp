// Addresses as text, without the allocation and the printf() of to_string().
#pragma once

#include "bloat/base/ip_address.hpp"

namespace bloat::trace {

class AddressText {
 public:
  explicit AddressText(const IpAddress& address);
  explicit AddressText(const MacAddress& address);
  [[nodiscard]] std::string_view view() const { return {chars_.data(), size_}; }

 private:
  std::array<char, 64> chars_;
  std::size_t size_ = 0;
};

/// Appends two hex digits for each octet, with `separator` between them.
void append_hex(std::string& out, Bytes octets, std::string_view separator = {});

}  // namespace bloat::trace
