// The kernel's driver for TUN and TAP devices.
#pragma once

#include "bloat/base/unique_fd.hpp"
#include "bloat/codec/types.hpp"
#include "daemon/system/links.hpp"

namespace bloat::daemon {

/// Creates a device, or opens a persistent one. Each packet has a virtio_net_hdr before it.
Result<UniqueFd> open_tun(const std::string& name, Layer layer);

/// False once the device has been deleted.
bool tun_exists(int descriptor);
/// Whether it outlasts its descriptor, as one from `ip tuntap add` does.
bool tun_is_persistent(int descriptor);
/// The device under its present name. Nothing if it is deleted, or in another network namespace.
std::optional<Link> find_tun_link(Netlink& netlink, int descriptor);

}  // namespace bloat::daemon
