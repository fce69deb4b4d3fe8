#include "daemon/system/rules.hpp"

#include <linux/fib_rules.h>
#include <linux/rtnetlink.h>

#include "bloat/base/cursor.hpp"
#include "daemon/system/errors.hpp"
#include "daemon/system/netlink.hpp"

namespace bloat::daemon {
namespace {

/// systemd-networkd removes every rule that it did not make, but for those with this origin.
constexpr std::uint8_t rule_origin = RTPROT_KERNEL;

std::uint8_t octet_in(Bytes value) { return value.empty() ? 0 : value[0]; }

template <class Number>
std::optional<Number> number_unless_zero(const Attributes& attributes, std::uint16_t type) {
  const std::uint32_t number = attributes.number(type);
  return number != 0 ? std::optional(Number{number}) : std::nullopt;
}

Rule read_rule(int family, const Attributes& attributes) {
  ReadCursor ports(attributes[FRA_SPORT_RANGE], std::endian::native);
  return {.family = family,
          .priority = RulePriority{attributes.number(FRA_PRIORITY)},
          .mark = SocketMark{attributes.number(FRA_FWMARK)},
          .source = {octet_in(attributes[FRA_IP_PROTO]), Port{ports.read<std::uint16_t>()}},
          .root_only = !attributes[FRA_UID_RANGE].empty(),
          .table = number_unless_zero<RouteTable>(attributes, FRA_TABLE),
          .except_group = number_unless_zero<LinkGroup>(attributes, FRA_SUPPRESS_IFGROUP),
          .jump = number_unless_zero<RulePriority>(attributes, FRA_GOTO)};
}

std::optional<HostRule> read_host_rule(const fib_rule_hdr& header, const Attributes& attributes) {
  const bool inverted = (header.flags & FIB_RULE_INVERT) != 0;
  const RouteTable table{attributes.number(FRA_TABLE)};
  if (header.action != FR_ACT_TO_TBL || table == RouteTable{RT_TABLE_LOCAL}) return std::nullopt;
  if (attributes.number(FRA_FWMARK) != 0 && !inverted) return std::nullopt;

  HostRule rule{.priority = RulePriority{attributes.number(FRA_PRIORITY)},
                .destination = {header.family == AF_INET6 ? Ipv6Address{} : IpAddress{}, 0},
                .table = table};
  if (header.dst_len > 0 && !inverted) {
    rule.destination = Prefix{IpAddress(attributes[FRA_DST]), header.dst_len}.network();
  }
  if (!attributes[FRA_SUPPRESS_PREFIXLEN].empty()) {
    // It is -1 if the rule ignores no route.
    rule.shortest_prefix = static_cast<int>(attributes.number(FRA_SUPPRESS_PREFIXLEN) + 1);
  }
  return rule;
}

int change_rule(Netlink& netlink, std::uint16_t type, std::uint16_t flags, const Rule& rule) {
  const std::uint8_t action = rule.table ? FR_ACT_TO_TBL : rule.jump ? FR_ACT_GOTO : FR_ACT_NOP;
  netlink.begin(type, NLM_F_ACK | flags,
                fib_rule_hdr{.family = static_cast<std::uint8_t>(rule.family), .action = action});
  netlink.add(FRA_PRIORITY, static_cast<std::uint32_t>(rule.priority));
  netlink.add(FRA_PROTOCOL, octets_of(rule_origin));
  if (rule.mark != SocketMark::none) netlink.add(FRA_FWMARK, octets_of(rule.mark));
  if (rule.source.protocol != 0) netlink.add(FRA_IP_PROTO, octets_of(rule.source.protocol));
  if (const auto port = static_cast<std::uint16_t>(rule.source.port)) {
    netlink.add(FRA_SPORT_RANGE, octets_of(fib_rule_port_range{port, port}));
  }
  if (rule.root_only) {
    netlink.add(FRA_IIFNAME, std::string("lo"));
    netlink.add(FRA_UID_RANGE, octets_of(fib_rule_uid_range{0, 0}));
  }
  if (rule.table) netlink.add(FRA_TABLE, octets_of(*rule.table));
  if (rule.except_group) netlink.add(FRA_SUPPRESS_IFGROUP, octets_of(*rule.except_group));
  if (rule.jump) netlink.add(FRA_GOTO, octets_of(*rule.jump));
  return netlink.submit();
}

}  // namespace

Result<RuleList> list_rules(Netlink& netlink) {
  RuleList rules;
  netlink.begin(RTM_GETRULE, NLM_F_DUMP, fib_rule_hdr{});
  const int error = netlink.dump([&rules](const nlmsghdr& message) {
    const auto& header = header_of<fib_rule_hdr>(message);
    if (header.family != AF_INET && header.family != AF_INET6) return;
    const Attributes attributes = attributes_of<fib_rule_hdr>(message);
    if (octet_in(attributes[FRA_PROTOCOL]) == rule_origin) {
      rules.ours.push_back(read_rule(header.family, attributes));
    } else if (const std::optional<HostRule> other = read_host_rule(header, attributes)) {
      rules.others.push_back(*other);
    }
  });
  // A kernel without policy routing has no rules.
  if (error != 0 && error != EOPNOTSUPP) return cannot("list the routing rules", error);
  return rules;
}

int add_rule(Netlink& netlink, const Rule& rule) {
  return change_rule(netlink, RTM_NEWRULE, NLM_F_CREATE, rule);
}

void remove_rule(Netlink& netlink, const Rule& rule) { change_rule(netlink, RTM_DELRULE, 0, rule); }

}  // namespace bloat::daemon
