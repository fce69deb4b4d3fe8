#include "daemon/host/routing/snapshot.hpp"

#include <linux/rtnetlink.h>

#include "daemon/system/netlink.hpp"

namespace bloat::daemon {

Result<RoutingSnapshot> RoutingSnapshot::take(Netlink& netlink, RoutingInputs& inputs) {
  RoutingSnapshot snapshot;
  snapshot.slot_ = inputs.slot;
  snapshot.link_ = inputs.link.index;
  if (auto read = snapshot.read_links(netlink, inputs); !read) return read.error();
  if (auto read = snapshot.read_rules(netlink, inputs); !read) return read.error();
  if (auto read = snapshot.read_routes(netlink, inputs); !read) return read.error();
  return snapshot;
}

Result<void> RoutingSnapshot::read_links(Netlink& netlink, RoutingInputs& inputs) {
  const auto links = list_links(netlink);
  if (!links) return links.error();
  size += links->size();
  inputs.host_has_ipv6 = std::ranges::any_of(*links, &Link::has_ipv6);
  used_links_ = {link_, inputs.guard.index};
  for (const Link& link : *links) {
    names_[link.index] = link.name;
    if (link.index == link_) {
      inputs.link = {link.index, link.up, link.has_ipv6};
      inputs.link_in_group = link.group == slot_.group();
    }
    if (const auto slot = Slot::of(link.group); slot && slot != slot_) {
      inputs.other_tunnels[link.index] = *slot;
      taken_.insert(*slot);
    }
  }
  needs_all_routes_ = !inputs.link_in_group && (inputs.keyed || !inputs.routes.empty());
  return {};
}

Result<void> RoutingSnapshot::read_rules(Netlink& netlink, RoutingInputs& inputs) {
  Result<RuleList> listed = list_rules(netlink);
  if (!listed) return listed.error();
  rules = std::move(listed->ours);
  for (const HostRule& rule : listed->others) {
    if (rule.priority > slot_.priority(Slot::Step::tunnel)) continue;
    inputs.earlier_rules.push_back(rule);
    if (rule.table != RouteTable::main) policy_tables_.insert(rule.table);
  }
  return {};
}

Result<void> RoutingSnapshot::read_routes(Netlink& netlink, RoutingInputs& inputs) {
  std::vector<Prefix> networks = inputs.subnets;
  for (const Route& route : inputs.routes) networks.push_back(route.network);
  for (const IpAddress& peer : inputs.peers) networks.push_back(host_prefix(peer));

  // Others' routes on our link add networks of concern, which need a second pass.
  for (int pass = 0; pass < 2; ++pass) {
    networks_ = NetworkSet(networks);
    own_routes.clear();
    abandoned_routes.clear();
    inputs.host_routes.clear();
    inputs.policy_routes.clear();
    auto listed = list_routes(netlink, [&](TableRoute route) {
      ++size;
      const std::optional<Slot> slot = Slot::of(route);
      if (slot == slot_) return own_routes.push_back(std::move(route));
      if (slot && !is_taken(*slot)) abandoned_routes.push_back(route);
      if (!is_relevant(route)) return;
      auto& routes =
          policy_tables_.contains(route.table) ? inputs.policy_routes : inputs.host_routes;
      routes.push_back(std::move(route));
    });
    if (!listed) return listed;

    const std::size_t known = networks.size();
    for (const TableRoute& route : inputs.host_routes) {
      used_links_.insert(route.links.begin(), route.links.end());
      if (std::ranges::count(route.links, link_) > 0 && !is_on_every_link(route.network) &&
          !networks_.around(route.network)) {
        networks.push_back(route.network);
      }
    }
    if (networks.size() == known) break;
  }
  return {};
}

bool RoutingSnapshot::is_relevant(const TableRoute& route) const {
  if (policy_tables_.contains(route.table)) return networks_.overlaps(route.network);
  if (route.table != RouteTable::main) {
    const std::optional<Slot> slot = Slot::of(route);
    return slot && route.table == slot->tunnel_table() && route.metric == route_rank::last_resort &&
           route.type == RouteType::unicast && networks_.overlaps(route.network);
  }
  return needs_all_routes_ || route.network.length == 0 ||
         std::ranges::count(route.links, link_) > 0 || networks_.overlaps(route.network);
}

bool RoutingSnapshot::is_outdated_by(const nlmsghdr& event) const {
  switch (event.nlmsg_type) {
    case RTM_NEWROUTE:
    case RTM_DELROUTE: {
      const std::optional<TableRoute> route = read_route(event);
      return route && (Slot::of(*route) == slot_ || is_relevant(*route));
    }
    case RTM_NEWRULE:
    case RTM_DELRULE: return true;
    // The kernel sends no route event for IPv4 routes that it removes with a link or an address.
    default: return used_links_.contains(subject_of(event));
  }
}

std::string RoutingSnapshot::name_of(LinkIndex link) const {
  const auto found = names_.find(link);
  return found != names_.end() ? found->second : "another device";
}

}  // namespace bloat::daemon
