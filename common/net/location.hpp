#pragma once

#include <array>
#include <bit>
#include <cstring>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

#include "bloat/base/ip_address.hpp"

namespace bloat {

/// Hashes a value that has no padding.
template <class T>
requires std::has_unique_object_representations_v<T> std::size_t hash_octets(const T& value) {
  return std::hash<std::string_view>{}({reinterpret_cast<const char*>(&value), sizeof value});
}

inline constexpr std::size_t max_carrier_address_size = 24;

/// A carrier sets this for its own kind of address, which needs a to_string() and has no padding.
template <class T>
inline constexpr bool is_carrier_address = false;
template <>
inline constexpr bool is_carrier_address<MacAddress> = true;

template <class T>
concept CarrierAddress = is_carrier_address<T>;

/// A place where a carrier can send. Only that carrier looks inside; everybody else copies,
/// compares and prints it.
class Location {
 public:
  Location() = default;
  template <CarrierAddress Address>
  Location(const Address& address) : kind_(&kind_of<Address>) {
    static_assert(std::has_unique_object_representations_v<Address> &&
                  sizeof address <= max_carrier_address_size);
    std::memcpy(octets_.data(), &address, sizeof address);
  }

  template <CarrierAddress Address>
  [[nodiscard]] bool is() const {
    return kind_ == &kind_of<Address>;
  }
  /// The address inside, which the caller knows to be of this kind.
  template <CarrierAddress Address>
  [[nodiscard]] Address as() const {
    Address address;
    std::memcpy(static_cast<void*>(&address), octets_.data(), sizeof address);
    return address;
  }

  /// Our own address that the other end sent to, and that answers must therefore come from. It is
  /// unspecified if the kernel may choose, and takes no part in comparisons.
  [[nodiscard]] const IpAddress& reply_from() const { return reply_from_; }
  void set_reply_from(const IpAddress& address) { reply_from_ = address; }

  bool operator==(const Location& other) const {
    return kind_ == other.kind_ && octets_ == other.octets_;
  }
  std::strong_ordering operator<=>(const Location& other) const {
    return kind_ != other.kind_ ? std::compare_three_way()(kind_, other.kind_)
                                : octets_ <=> other.octets_;
  }
  [[nodiscard]] std::size_t hash() const { return hash_octets(octets_); }

  friend std::string to_string(const Location& location) {
    return location.kind_ != nullptr ? location.kind_->text(location) : "nowhere";
  }

 private:
  struct Kind {
    std::string (*text)(const Location&);
  };
  template <class Address>
  static std::string text_of(const Location& location) {
    return to_string(location.as<Address>());
  }
  template <class Address>
  static constexpr Kind kind_of{text_of<Address>};

  const Kind* kind_ = nullptr;
  std::array<std::uint8_t, max_carrier_address_size> octets_{};
  IpAddress reply_from_;
};

}  // namespace bloat

template <>
struct std::hash<bloat::Location> {
  std::size_t operator()(const bloat::Location& location) const { return location.hash(); }
};
