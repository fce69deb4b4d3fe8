#include "daemon/host/routing/survey.hpp"

#include <linux/rtnetlink.h>

#include "daemon/system/netlink.hpp"

namespace bloat::daemon {

Result<Survey> Survey::take(Netlink& netlink, Situation& situation) {
  Survey survey;
  survey.slot_ = situation.slot;
  survey.link_ = situation.link.index;
  if (auto read = survey.read_links(netlink, situation); !read) return read.error();
  if (auto read = survey.read_routes(netlink, situation); !read) return read.error();
  auto rules = list_rules(netlink);
  if (!rules) return rules.error();
  survey.rules = std::move(*rules);
  return survey;
}

Result<void> Survey::read_links(Netlink& netlink, Situation& situation) {
  const auto links = list_links(netlink);
  if (!links) return links.error();
  size += links->size();
  situation.host_has_ipv6 = std::ranges::any_of(*links, &Link::has_ipv6);
  used_links_ = {link_, situation.guard.index};
  for (const Link& link : *links) {
    names_[link.index] = link.name;
    if (link.index == link_) {
      situation.link = {link.index, link.up, link.has_ipv6};
      situation.link_in_group = link.group == slot_.group();
    }
    if (const auto slot = Slot::of(link.group); slot && slot != slot_) {
      situation.other_tunnels[link.index] = *slot;
      taken_.insert(*slot);
    }
  }
  needs_all_routes_ = !situation.link_in_group && (situation.keyed || !situation.routes.empty());
  return {};
}

Result<void> Survey::read_routes(Netlink& netlink, Situation& situation) {
  std::vector<Prefix> networks = situation.subnets;
  for (const Route& route : situation.routes) networks.push_back(route.network);
  for (const IpAddress& peer : situation.peers) networks.push_back(host_prefix(peer));

  // Routes that others have put on our link widen what is of concern, so those take a second look.
  for (int look = 0; look < 2; ++look) {
    networks_ = NetworkSet(networks);
    own_routes.clear();
    abandoned_routes.clear();
    situation.host_routes.clear();
    auto listed = list_routes(netlink, [&](TableRoute route) {
      ++size;
      const std::optional<Slot> slot = Slot::of(route);
      if (slot == slot_) return own_routes.push_back(std::move(route));
      if (slot && !is_taken(*slot)) abandoned_routes.push_back(route);
      if (bears_on_us(route)) situation.host_routes.push_back(std::move(route));
    });
    if (!listed) return listed;

    const std::size_t known = networks.size();
    for (const TableRoute& route : situation.host_routes) {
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

bool Survey::bears_on_us(const TableRoute& route) const {
  if (route.table != RouteTable::main) {
    const std::optional<Slot> slot = Slot::of(route);
    return slot && route.table == slot->tunnel_table() && route.metric == route_rank::last_resort &&
           route.type == RouteType::unicast && networks_.overlaps(route.network);
  }
  return needs_all_routes_ || route.network.length == 0 ||
         std::ranges::count(route.links, link_) > 0 || networks_.overlaps(route.network);
}

bool Survey::is_outdated_by(const nlmsghdr& event) const {
  switch (event.nlmsg_type) {
    case RTM_NEWROUTE:
    case RTM_DELROUTE: {
      const std::optional<TableRoute> route = read_route(event);
      return route && (Slot::of(*route) == slot_ || bears_on_us(*route));
    }
    case RTM_NEWRULE:
    case RTM_DELRULE: return true;
    // IPv4 routes go without an event of their own when their link or their address does.
    default: return used_links_.contains(subject_of(event));
  }
}

std::string Survey::name_of(LinkIndex link) const {
  const auto found = names_.find(link);
  return found != names_.end() ? found->second : "another device";
}

}  // namespace bloat::daemon
