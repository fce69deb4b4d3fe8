#pragma once

#include <limits>
#include <memory>
#include <optional>
#include <span>

#include "bloat/base/bytes.hpp"
#include "bloat/base/result.hpp"
#include "bloat/xml/element.hpp"
#include "bloat/xml/fault.hpp"

namespace bloat::xml {
class ElementWalk;
}

namespace bloat::trace {

/// Reads the attributes and children of one element. What is wrong goes to a list of faults, and
/// the value read is then left as it was. What is absent is left so too.
class Fields {
 public:
  /// Any attribute but `known` is a fault.
  Fields(const xml::Element& element, xml::Faults& faults,
         std::initializer_list<std::string_view> known);
  /// Reports each child that has not been taken as a fault.
  ~Fields();

  template <class T>
  void number(std::string_view name, T& value,
              std::uint64_t max = (std::uint64_t{1} << 8 * sizeof(T)) - 1) {
    if (const auto read = read_number(name, max)) value = static_cast<T>(*read);
  }
  /// One of `words`, in any letter case, as its index.
  template <class T>
  void word(std::string_view name, T& value, std::span<const std::string_view> words) {
    if (const auto read = read_word(name, words)) value = static_cast<T>(*read);
  }
  void text(std::string_view name, std::string& value);
  /// Makes it a fault if the attribute is absent.
  void require(std::string_view name);

  /// The next child of that name, or null.
  const xml::Element* take(std::string_view name);
  /// The base64 in such a child. Empty if there is none.
  Buffer take_octets(std::string_view name) { return octets_of(take(name)); }
  Buffer octets_of(const xml::Element* element);
  std::string text_of(const xml::Element& element);

  void report(std::string_view message, xml::Fault::Kind kind = xml::Fault::Kind::value);
  [[nodiscard]] const xml::Element& element() const { return element_; }
  [[nodiscard]] xml::Faults& faults() const { return faults_; }
  [[nodiscard]] xml::ElementWalk& walk() const { return *walk_; }

 private:
  std::optional<std::uint64_t> read_number(std::string_view name, std::uint64_t max);
  std::optional<std::size_t> read_word(std::string_view name,
                                       std::span<const std::string_view> words);
  void check_text(std::string_view name, std::string_view text);
  void check_leaf(const xml::Element& element);

  const xml::Element& element_;
  xml::Faults& faults_;
  std::unique_ptr<xml::ElementWalk> walk_;
};

/// Turns faults into errors, and suggests --no-verify for those that it would mend.
std::vector<Error> to_errors(const xml::Faults& faults);

}  // namespace bloat::trace
