#include "daemon/host/stable_mac.hpp"

#include <fmt/core.h>
#include <openssl/sha.h>
#include <sys/stat.h>
#include <sys/utsname.h>

#include <algorithm>
#include <fstream>

#include "bloat/base/bytes.hpp"

namespace bloat::daemon {
namespace {

/// Cloned machines share their id and often their name, but not their network card.
std::string host_identity(std::span<const Link> links) {
  std::string machine;
  std::getline(std::ifstream("/etc/machine-id"), machine);
  utsname system{};
  uname(&system);
  struct stat network_namespace {};
  stat("/proc/thread-self/ns/net", &network_namespace);

  const Link* card = nullptr;
  for (const Link& link : links) {
    if (link.permanent_mac && (card == nullptr || link.index < card->index)) card = &link;
  }
  return fmt::format("{} {} {} {}", machine, system.nodename, network_namespace.st_ino,
                     card != nullptr ? to_string(*card->permanent_mac) : "");
}

}  // namespace

MacAddress stable_mac(const std::string& device, std::span<const Link> links) {
  const std::string seed = fmt::format("bloat {} {}", device, host_identity(links));
  std::array<std::uint8_t, SHA256_DIGEST_LENGTH> digest{};
  SHA256(as_octets(seed).data(), seed.size(), digest.data());

  // A bridge takes the lowest MAC of its ports, and fe is the highest first octet for unicast.
  MacAddress mac{{0xfe}};
  std::copy_n(digest.begin(), mac.octets.size() - 1, mac.octets.begin() + 1);
  return mac;
}

}  // namespace bloat::daemon
