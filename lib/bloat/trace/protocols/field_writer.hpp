// What protocols write their fields to. It keeps them within what every reader takes, and notes
// why a message could not be shown whole.
#pragma once

#include <string>

#include "bloat/packet/octet_view.hpp"
#include "bloat/trace/protocols/digest.hpp"
#include "bloat/trace/protocols/field_sink.hpp"
#include "bloat/trace/protocols/names.hpp"

namespace bloat::trace {

/// For one packet: values, groups and lists together, and the characters in its values.
inline constexpr std::size_t max_fields = 4000;
inline constexpr std::size_t max_field_text = std::size_t{256} << 10;
inline constexpr std::size_t max_field_depth = 20;

/// Why a message is not shown whole. A later one hides an earlier one.
enum class Flaw : std::uint8_t { none, malformed, truncated, too_deep, too_many_fields };

class FieldWriter {
 public:
  /// Closes a group or a list when it goes out of scope.
  class [[nodiscard]] Scope {
   public:
    explicit Scope(FieldWriter& writer) : writer_(writer) {}
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() { writer_.close(); }

   private:
    FieldWriter& writer_;
  };

  explicit FieldWriter(FieldSink& sink) : sink_(sink) {}

  // In a list, `name` is empty.
  Scope group(std::string_view name) { return open(name, false); }
  Scope list(std::string_view name) { return open(name, true); }
  Scope item() { return open({}, false); }

  void put(std::string_view name, std::int64_t number);
  void put(std::string_view name, const IpAddress& address);
  void put(std::string_view name, const MacAddress& address);
  /// Writes what is not printable ASCII as \xNN.
  void put(std::string_view name, std::string_view text);
  /// A field that the message lacks is left out, and makes the message malformed.
  template <class T>
  void put(std::string_view name, const Field<T>& field) {
    if (require(field.is_present)) put(name, field.value);
  }

  /// A flag is 1, or else left out.
  void flag(std::string_view name, bool is_set);
  /// One flag for each named bit.
  void flags(std::string_view name, std::uint32_t bits, const Names& names);
  /// A number, and if it has a name, that as "`name`_name".
  template <class T>
  void named(std::string_view name, const Field<T>& number, const Names& names) {
    if (require(number.is_present)) named(name, number.value, names);
  }
  void named(std::string_view name, std::uint32_t number, const Names& names);
  /// Left out if there are no octets.
  void hex(std::string_view name, Bytes octets, std::string_view separator = {});
  /// Text up to its first NUL. Left out if that is empty.
  void padded_text(std::string_view name, Bytes octets);
  /// A list of `count` addresses of `size` octets each, or of all that `area` holds.
  void addresses(std::string_view name, OctetView area, std::size_t size,
                 std::optional<std::size_t> count = {});
  /// A list of the numbers of `size` octets each that `area` holds.
  void numbers(std::string_view name, OctetView area, std::size_t size);
  /// "192.0.2.0/24", from the leading octets of an address of `size` octets.
  void prefix(std::string_view name, Bytes leading, std::size_t size, unsigned length);

  /// Notes a flaw unless `condition` holds, and returns `condition`.
  bool require(bool condition, Flaw flaw = Flaw::malformed) {
    if (!condition) flaw_ = std::max(flaw_, flaw);
    return condition;
  }
  [[nodiscard]] bool has_flaw() const { return flaw_ != Flaw::none; }
  /// Writes the flaw that has been noted, if any, as `error`, and forgets it.
  void write_flaw();
  /// Writes the digest of the fields, if there are any.
  void finish();

 private:
  struct Level {
    TextHash path;
    std::uint32_t items = 0;
  };

  Scope open(std::string_view name, bool is_list);
  void close();
  bool has_room(std::size_t text_size);
  TextHash path_of(std::string_view name);
  void put_printable(std::string_view name, std::string_view text);

  FieldSink& sink_;
  std::array<Level, max_field_depth + 1> levels_;
  std::size_t depth_ = 0;
  std::size_t skipped_depth_ = 0;  // Open groups and lists for which there was no room.
  std::size_t fields_ = 0;
  std::size_t text_size_ = 0;
  std::uint32_t digest_ = 0;
  Flaw flaw_ = Flaw::none;
  std::string scratch_;
};

}  // namespace bloat::trace
