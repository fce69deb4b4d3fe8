#include "daemon/mesh/roster.hpp"

#include "daemon/carrier/dtls/context.hpp"
#include "daemon/mesh/messages.hpp"

namespace bloat::daemon {
namespace {

constexpr std::size_t vlan_map_size = VlanSet().size() / 8;

/// The identity is no secret: a handshake sends it in clear.
std::uint32_t key_tag_of(const PeerSettings& peer) {
  if (!peer.key) return 0;
  return digest_of(as_octets(dtls::identity_of(*peer.key, dtls::IdentityKind::configured)));
}

void write_site(WriteCursor& out, const PeerSettings& site) {
  write_name(out, site.name);
  out.write<std::uint32_t>(key_tag_of(site));
  out.write<std::uint8_t>(site.vlans ? 1 : 0);
  for (std::size_t octet = 0; site.vlans && octet < vlan_map_size; ++octet) {
    std::uint8_t bits = 0;
    for (std::size_t bit = 0; bit < 8; ++bit) bits |= site.vlans->test(8 * octet + bit) << bit;
    out.write<std::uint8_t>(bits);
  }
  out.write<std::uint32_t>(site.addresses.size());
  for (const IpAddress& address : site.addresses) write_address(out, address);
  out.write<std::uint32_t>(site.allowed_ips.size());
  for (const Prefix& network : site.allowed_ips) {
    write_address(out, network.address);
    out.write<std::uint8_t>(network.length);
  }
}

std::optional<Site> read_site(ReadCursor& in) {
  const std::optional<std::string> name = read_name(in);
  if (!name) return std::nullopt;
  Site site{*name, in.read<std::uint32_t>()};
  if (in.read<std::uint8_t>() != 0) {
    const Bytes map = in.take(vlan_map_size);
    VlanSet& vlans = site.vlans.emplace();
    for (std::size_t vlan = 0; vlan < 8 * map.size(); ++vlan) {
      vlans[vlan] = (map[vlan / 8] >> vlan % 8 & 1) != 0;
    }
  }
  for (auto count = in.read<std::uint32_t>(); count > 0; --count) {
    const auto address = read_address(in);
    if (!address) return std::nullopt;
    site.addresses.push_back(*address);
  }
  for (auto count = in.read<std::uint32_t>(); count > 0; --count) {
    const auto address = read_address(in);
    const auto length = in.read<std::uint8_t>();
    if (!address || length > address->bits()) return std::nullopt;
    site.allowed_ips.push_back(Prefix{*address, length}.network());
  }
  return in.ok() ? std::optional(site) : std::nullopt;
}

}  // namespace

Buffer write_roster(std::span<Peer* const> peers) {
  constexpr std::size_t most_for_a_prefix = 2 + sizeof(Ipv6Address);
  Buffer roster;
  for (const Peer* peer : peers) {
    const PeerSettings& site = peer->settings;
    const std::size_t start = roster.size();
    roster.resize(start + 14 + site.name.size() + vlan_map_size +
                  most_for_a_prefix * (site.addresses.size() + site.allowed_ips.size()));
    WriteCursor out(MutableBytes(roster).subspan(start));
    write_site(out, site);
    roster.resize(start + out.size());
  }
  return roster;
}

std::optional<std::vector<Site>> read_roster(Bytes octets) {
  std::vector<Site> sites;
  for (ReadCursor in(octets); !in.rest().empty();) {
    std::optional<Site> site = read_site(in);
    if (!site || sites.size() == max_roster_sites) return std::nullopt;
    sites.push_back(std::move(*site));
  }
  return sites;
}

}  // namespace bloat::daemon
