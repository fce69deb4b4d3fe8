#pragma once

#include "daemon/system/rules.hpp"

namespace bloat::daemon {

/// A number that no other running daemon on the host has. The daemon's mark, tables and rules all
/// follow from it, so daemons do not collide, and what a killed one left can be recognised.
class Slot {
 public:
  static constexpr std::uint32_t count = 1000;

  /// The places of a slot's rules, in the order in which the kernel meets them.
  enum class Step : std::uint8_t { own_exemptions, other_exemptions, tunnel, end };
  /// The rules for exempt packets come after those of every slot, just before the main table.
  static constexpr RulePriority bypass_priority{32765};

  constexpr Slot() = default;
  constexpr explicit Slot(std::uint32_t number) : number_(number % count) {}

  [[nodiscard]] std::uint32_t number() const { return number_; }
  [[nodiscard]] SocketMark mark() const { return SocketMark{first_mark + number_}; }
  /// The group of its devices. A slot is taken while a link has it.
  [[nodiscard]] LinkGroup group() const { return LinkGroup{first_id + number_}; }
  /// The metric of its routes in the main table.
  [[nodiscard]] std::uint32_t metric() const { return first_id + number_; }
  [[nodiscard]] RouteTable tunnel_table() const { return RouteTable{first_id + number_}; }
  [[nodiscard]] RouteTable bypass_table() const { return RouteTable{first_id + count + number_}; }
  [[nodiscard]] RulePriority priority(Step step) const {
    return RulePriority{first_priority + number_ * steps + static_cast<std::uint32_t>(step)};
  }

  // The slot that something belongs to, if any.

  static std::optional<Slot> of(LinkGroup group) { return within(group, first_id, count); }
  static std::optional<Slot> of(const TableRoute& route) {
    if (route.table != RouteTable::main) return within(route.table, first_id, 2 * count);
    return within(route.metric, first_id, count);
  }
  static std::optional<Slot> of(const Rule& rule) {
    if (rule.priority == bypass_priority) {
      if (rule.except_group) return of(*rule.except_group);
      return within(rule.table.value_or(RouteTable::main), first_id + count, count);
    }
    const std::uint32_t place = static_cast<std::uint32_t>(rule.priority) - first_priority;
    return within(place / steps, 0, count);
  }

  auto operator<=>(const Slot&) const = default;

 private:
  static constexpr std::uint32_t first_mark = 0x3252'0000;
  static constexpr std::uint32_t first_id = 3252'0000;
  static constexpr std::uint32_t first_priority = 28'000;
  static constexpr std::uint32_t steps = 4;

  template <class Number>
  static std::optional<Slot> within(Number value, std::uint32_t first, std::uint32_t size) {
    const std::uint32_t offset = static_cast<std::uint32_t>(value) - first;
    return offset < size ? std::optional(Slot(offset)) : std::nullopt;
  }

  std::uint32_t number_ = 0;
};

}  // namespace bloat::daemon
