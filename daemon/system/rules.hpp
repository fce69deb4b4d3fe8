// The kernel's routing rules, as far as the daemon makes them: see ip-rule(8).
#pragma once

#include <vector>

#include "daemon/system/own_sockets.hpp"
#include "daemon/system/route_tables.hpp"

namespace bloat::daemon {

enum class RulePriority : std::uint32_t {};

/// A rule with neither a table nor a jump does nothing.
struct Rule {
  int family = AF_INET;
  RulePriority priority{};

  // What it matches:
  SocketMark mark{};
  LocalPort source{};
  /// Only lookups for root's own packets, which is how those of rp_filter appear.
  bool root_only = false;

  // What it does:
  std::optional<RouteTable> table;
  std::optional<LinkGroup> except_group;  ///< It passes over a route by a link of this group.
  std::optional<RulePriority> jump;

  bool operator==(const Rule&) const = default;
};

/// Somebody else's rule that looks in a table, for packets without a mark too.
struct HostRule {
  RulePriority priority{};
  Prefix destination;
  RouteTable table{};
  int shortest_prefix = 0;  ///< It ignores wider routes: ip-rule(8)'s suppress_prefixlength + 1.
};

struct RuleList {
  /// Those that add_rule() has made in any process, and the three that the kernel starts with.
  std::vector<Rule> ours;
  std::vector<HostRule> others;
};

Result<RuleList> list_rules(Netlink& netlink);
/// It comes after the others of its priority. Returns 0 or an errno.
int add_rule(Netlink& netlink, const Rule& rule);
void remove_rule(Netlink& netlink, const Rule& rule);

}  // namespace bloat::daemon
