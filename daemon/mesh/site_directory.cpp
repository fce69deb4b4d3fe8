#include "daemon/mesh/site_directory.hpp"

#include "daemon/routing/wanted_routes.hpp"

namespace bloat::daemon {

SiteDirectory::Taken SiteDirectory::take(const RosterPiece& piece) {
  const bool is_new = std::exchange(version_, piece.version) != piece.version;
  if (is_new) pieces_.clear();
  const bool continues = piece.offset == pieces_.size() && piece.total <= max_roster_size &&
                         (is_new || !piece.octets.empty());
  if (continues) pieces_.insert(pieces_.end(), piece.octets.begin(), piece.octets.end());

  const bool completes = continues && pieces_.size() == piece.total;
  // A roster that cannot be read revokes all that an earlier one allowed.
  if (completes) adopt(read_roster(pieces_).value_or(std::vector<Site>()), piece.receiver);
  return {{piece.version, static_cast<std::uint32_t>(pieces_.size())}, completes};
}

void SiteDirectory::adopt(std::vector<Site> sites, std::size_t own_place) {
  sites_ = own_place < sites.size() ? std::move(sites) : std::vector<Site>();
  self_ = sites_.empty() ? nullptr : &sites_[own_place];
  others_.clear();
  owners_ = {};
  for (const Site& site : sites_) {
    if (&site != self_) others_.emplace(site.name, &site);
    for (const Prefix& network : site.allowed_ips) owners_.insert(network, &site);
  }
}

const Site* SiteDirectory::find(const std::string& name) const {
  const auto found = others_.find(name);
  return found == others_.end() ? nullptr : found->second;
}

std::vector<Route> SiteDirectory::routes(Layer layer) const {
  std::vector<Route> routes;
  for (const auto& [name, site] : others_) {
    for (const Prefix& network : site->allowed_ips) {
      const std::optional<IpAddress> via = gateway_to(network, site->addresses);
      // A default route, or the two halves of one, is each site's own choice.
      if (network.length > 1 && (layer == Layer::ip || via)) routes.push_back({network, via});
    }
  }
  return routes;
}

bool SiteDirectory::allows(const Layers& packet, const Site& from, const Site& to) const {
  if (!packet.ethernet) {
    return packet.ip && owner_of(packet.ip->source()) == &from &&
           owner_of(packet.ip->destination()) == &to && packet.ip->destination().is_host() &&
           !packet.ip->source().is_link_local() && !packet.ip->destination().is_link_local();
  }
  const std::uint16_t vlan = Station::source_of(*packet.ethernet).vlan;
  const auto owns = [&](const IpAddress& address) {
    const Site* owner = owner_of(address);
    return owner != nullptr ? std::optional(owner == &from) : std::nullopt;
  };
  return from.carries(vlan) && to.carries(vlan) &&
         may_use_source(packet, !from.allowed_ips.empty(), owns);
}

}  // namespace bloat::daemon
