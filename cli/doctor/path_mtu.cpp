#include <fmt/core.h>

#include "bloat/base/decimal.hpp"
#include "cli/doctor/diagnoses.hpp"
#include "cli/doctor/probes.hpp"

namespace bloat::cli {
namespace {

/// Enough that a path which merely loses a fifth of its datagrams answers one large ping.
constexpr int large_ping_tries = 10;
constexpr int small_ping_tries = 2;
constexpr std::size_t usually_safe_mtu = 1280;

/// The size up to which the daemon sends on the way to `outer`.
std::size_t mtu_in_use(const Setup& setup, const SocketAddress& outer) {
  const Entry* entry = setup.config.general.find("link-mtu");
  const auto configured = entry != nullptr ? parse_decimal(entry->value) : std::nullopt;
  return configured.value_or(known_path_mtu(outer).value_or(0));
}

/// The MTU to a host that answers pings, if it is smaller than the daemon assumes.
std::optional<std::size_t> hidden_mtu(const Setup& setup, const SocketAddress& outer) {
  if (answers_ping(outer, mtu_in_use(setup, outer), large_ping_tries)) return std::nullopt;
  // An ICMP error may have corrected the kernel's figure meanwhile.
  const std::size_t assumed = mtu_in_use(setup, outer);
  if (answers_ping(outer, assumed, small_ping_tries)) return std::nullopt;
  return largest_answered_ping(outer, small_ping_size, assumed);
}

/// A packet is cut into datagrams of equal size, so the largest packet need not make the largest
/// datagram. Some size between half the MTU and all of it does.
bool tunnel_passes_all_sizes(const IpAddress& inner, std::size_t mtu) {
  constexpr std::size_t steps = 16;
  for (std::size_t step = 0; step < steps; ++step) {
    if (!answers_ping({inner}, mtu - step * mtu / 2 / steps, large_ping_tries)) return false;
  }
  return true;
}

}  // namespace

std::optional<Finding> diagnose_path_mtu(const Setup& setup, const ProbedPeer& peer) {
  const auto outer = look_up(peer.status.endpoint);
  const bool outer_answers = outer && answers_ping(*outer, small_ping_size, small_ping_tries);
  const auto measured = outer_answers ? hidden_mtu(setup, *outer) : std::nullopt;
  if (!measured && (!peer.answers_ping || !peer.inner ||
                    tunnel_passes_all_sizes(*peer.inner, setup.daemon->status.mtu))) {
    return std::nullopt;
  }
  return Finding{
      fmt::format("The path MTU to {} is {}: small packets pass, but large ones vanish.",
                  peer.status.name,
                  measured ? fmt::format("only {}, and no router says so", *measured)
                           : "smaller than it seems"),
      {fmt::format("Put `link-mtu = {}` at the top of {}, and likewise at the other end.",
                   measured.value_or(usually_safe_mtu), setup.where()),
       setup.restart_advice()}};
}

}  // namespace bloat::cli
