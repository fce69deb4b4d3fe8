#include "daemon/device/tun_driver.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/if_tun.h>
#include <net/if.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include "daemon/system/errors.hpp"

namespace bloat::daemon {
namespace {

std::optional<ifreq> describe_tun(int descriptor) {
  ifreq request{};
  if (ioctl(descriptor, TUNGETIFF, &request) < 0) return std::nullopt;
  return request;
}

/// False where the kernel does not tell, as before Linux 5.2.
bool is_in_other_namespace(int descriptor) {
  const UniqueFd its_namespace(ioctl(descriptor, TUNGETDEVNETNS));
  struct stat its {};
  struct stat ours {};
  return fstat(its_namespace.get(), &its) == 0 && stat("/proc/thread-self/ns/net", &ours) == 0 &&
         its.st_ino != ours.st_ino;
}

}  // namespace

Result<UniqueFd> open_tun(const std::string& name, Layer layer) {
  UniqueFd descriptor(open("/dev/net/tun", O_RDWR | O_NONBLOCK | O_CLOEXEC));
  if (!descriptor) {
    if (errno != ENOENT && errno != ENODEV) return cannot("open /dev/net/tun");
    return Error{"there is no /dev/net/tun (run `modprobe tun`, or pass it into the container)"};
  }

  ifreq request{};
  name.copy(request.ifr_name, IFNAMSIZ - 1);
  const int kind = layer == Layer::ip ? IFF_TUN : IFF_TAP;
  request.ifr_flags = static_cast<short>(kind | IFF_NO_PI | IFF_VNET_HDR);
  if (ioctl(descriptor.get(), TUNSETIFF, &request) == 0) return descriptor;
  if (errno != EBUSY && errno != EINVAL) return cannot("create " + name);
  return Error{
      fmt::format("interface {} is already in use (choose another with --interface)", name)};
}

bool tun_exists(int descriptor) { return describe_tun(descriptor).has_value(); }

bool tun_is_persistent(int descriptor) {
  const std::optional<ifreq> device = describe_tun(descriptor);
  return device && (device->ifr_flags & IFF_PERSIST) != 0;
}

std::optional<Link> find_tun_link(Netlink& netlink, int descriptor) {
  const std::optional<ifreq> device = describe_tun(descriptor);
  if (!device || is_in_other_namespace(descriptor)) return std::nullopt;
  return find_link(netlink, device->ifr_name);
}

}  // namespace bloat::daemon
