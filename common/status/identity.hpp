// Who is behind a status socket. Anybody can bind such a name, so the client asks the kernel.
#pragma once

#include <sys/socket.h>

#include <optional>

namespace bloat {

/// Whether the process that listens on a socket can be a daemon: it began as root, or has been
/// given CAP_NET_ADMIN over this host. Either could take the tunnel's place anyway.
bool may_be_daemon(const ucred& listener);

/// The user as which a process opens files now.
std::optional<uid_t> user_of_process(pid_t process);

}  // namespace bloat
