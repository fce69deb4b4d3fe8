// Entries that name a host or a socket. Each reader throws ConfigError if the entry names none.
#pragma once

#include "common/config/section.hpp"
#include "common/config/settings.hpp"

namespace bloat {

/// A gateway's peer: an address or a name, with `default_port` unless it has its own. `example`
/// completes the message "... is not ".
Endpoint read_host(const Entry& entry, const FixedSettings& fixed, Port default_port,
                   std::string_view example);

/// An address to listen on, with `default_port` unless it has its own.
SocketAddress read_local_address(const Entry& entry, Port default_port);

SocketAddress read_metrics_address(const Entry& entry);

}  // namespace bloat
