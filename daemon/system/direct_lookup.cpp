#include "daemon/system/direct_lookup.hpp"

#include <arpa/nameser.h>
#include <fmt/core.h>
#include <poll.h>
#include <resolv.h>
#include <sys/random.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "bloat/base/unique_fd.hpp"
#include "daemon/system/dns_reply.hpp"
#include "daemon/system/netlink.hpp"
#include "daemon/system/routes.hpp"

namespace bloat::daemon {
namespace {

constexpr Port dns_port{53};
/// Under a strict rp_filter the first answers are dropped, until the socket's port is exempt.
constexpr int query_tries = 4;
constexpr int query_timeout_ms = 500;

/// Where systemd-resolved, NetworkManager and resolvconf list the servers behind a stub resolver.
constexpr std::array upstream_files{"/run/systemd/resolve/resolv.conf",
                                    "/run/NetworkManager/no-stub-resolv.conf",
                                    "/run/dnsmasq/resolv.conf"};

struct ResolverFile {
  std::vector<IpAddress> servers;
  std::vector<std::string> domains;

  /// Adds what a resolv.conf(5) holds.
  void read(const char* path) {
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);) {
      std::istringstream words(line);
      std::string keyword;
      words >> keyword;
      for (std::string word; words >> word;) {
        if (keyword == "search" || keyword == "domain") domains.push_back(word);
        const std::optional<IpAddress> server = IpAddress::parse(word);
        if (keyword == "nameserver" && server && std::ranges::count(servers, *server) == 0) {
          servers.push_back(*server);
        }
      }
    }
  }
};

bool is_on_this_host(const IpAddress& address) {
  return address.is_v6() ? address == IpAddress::parse("::1") : address.octets()[0] == 127;
}

/// Nothing if the server does not answer.
std::optional<std::vector<IpAddress>> ask_name_server(int socket, const std::string& name,
                                                      ns_type type) {
  std::array<std::uint8_t, NS_PACKETSZ> query{};
  const int size = res_mkquery(ns_o_query, name.c_str(), ns_c_in, type, nullptr, 0, nullptr,
                               query.data(), query.size());
  // The id is what an attacker off the path has to guess.
  if (size < NS_HFIXEDSZ || getrandom(query.data(), 2, 0) != 2) return std::nullopt;

  std::array<std::uint8_t, NS_PACKETSZ> reply{};
  for (int tries = 0; tries < query_tries; ++tries) {
    if (send(socket, query.data(), size, 0) < 0) break;
    pollfd readable{socket, POLLIN};
    if (poll(&readable, 1, query_timeout_ms) <= 0) continue;
    const ssize_t got = recv(socket, reply.data(), reply.size(), MSG_DONTWAIT);
    if (got < 0) break;
    if (auto found = read_dns_reply(Bytes(reply).first(got), Bytes(query).first(size))) {
      return found;
    }
  }
  return std::nullopt;
}

/// Returns the addresses of the first of `names` that has any.
std::vector<IpAddress> search_at(const IpAddress& server, const std::vector<std::string>& names,
                                 int family, SocketMark mark) {
  const UniqueFd udp(socket(server.family(), SOCK_DGRAM | SOCK_CLOEXEC, 0));
  sockaddr_storage native{};
  const socklen_t size = SocketAddress{server, dns_port}.to_native(native);
  if (!set_mark(udp.get(), mark) ||
      connect(udp.get(), reinterpret_cast<const sockaddr*>(&native), size) != 0) {
    return {};
  }
  std::vector<IpAddress> addresses;
  for (const std::string& name : names) {
    for (const ns_type type : {ns_t_a, ns_t_aaaa}) {
      if (family == (type == ns_t_a ? AF_INET6 : AF_INET)) continue;
      const auto found = ask_name_server(udp.get(), name, type);
      if (!found) return addresses;
      addresses.insert(addresses.end(), found->begin(), found->end());
    }
    if (!addresses.empty()) break;
  }
  return addresses;
}

}  // namespace

std::vector<IpAddress> look_up_directly(const std::string& name, int family, SocketMark mark) {
  ResolverFile settings;
  settings.read("/etc/resolv.conf");
  std::vector<std::string> names;
  if (!name.ends_with('.')) {
    for (const std::string& domain : settings.domains) {
      names.push_back(fmt::format("{}.{}", name, domain));
    }
  }
  names.insert(name.find('.') != std::string::npos ? names.begin() : names.end(), name);
  if (settings.servers.empty() || std::ranges::any_of(settings.servers, is_on_this_host)) {
    for (const char* path : upstream_files) settings.read(path);
  }

  Netlink netlink;
  for (const IpAddress& server : settings.servers) {
    if (find_next_hop(netlink, server) == find_next_hop(netlink, server, mark)) continue;
    std::vector<IpAddress> addresses = search_at(server, names, family, mark);
    if (!addresses.empty()) return addresses;
  }
  return {};
}

}  // namespace bloat::daemon
