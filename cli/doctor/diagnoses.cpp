#include "cli/doctor/diagnoses.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "bloat/base/decimal.hpp"
#include "cli/command.hpp"
#include "cli/doctor/probes.hpp"
#include "cli/setup/invitation.hpp"

namespace bloat::cli {
namespace {

/// Enough that a path which merely loses a fifth of its datagrams answers one large ping.
constexpr int large_ping_tries = 10;
constexpr int small_ping_tries = 4;

std::uint64_t drops_for(const Setup& setup, const std::string& reason) {
  const auto& drops = setup.daemon->status.drops;
  return drops.contains(reason) ? drops.at(reason) : 0;
}

/// As configured, since on a WebSocket the status shows where that leads.
std::string endpoint_of(const Setup& setup, const PeerSnapshot& peer) {
  const Section* section = setup.section_of(peer.name);
  const Entry* entry = section != nullptr ? section->find("endpoint") : nullptr;
  const auto written =
      entry != nullptr ? parse_hub_endpoint(entry->value, default_udp_port) : std::nullopt;
  return written && setup.daemon->status.carrier == "udp" ? to_string(*written) : peer.endpoint;
}

std::string open_port_advice(const std::string& endpoint) {
  return fmt::format(
      "Let UDP to {} through every firewall on the way. If that host has ufw, "
      "run there: ufw allow {}/udp",
      endpoint, endpoint.substr(endpoint.rfind(':') + 1));
}

Finding wrong_key(const Setup& setup, const PeerSnapshot& peer) {
  const Section* section = setup.section_of(peer.name);
  Finding finding{fmt::format("Wrong key: {} answers, but does not accept ours.", peer.name)};
  if (!setup.file || section == nullptr || section->find("introducer") == nullptr) {
    finding.advice = {"Both ends need the same key-file. Compare on each: sha256sum KEY-FILE"};
    return finding;
  }
  finding.advice = {
      "This site was revoked, its key was changed, or the hub has not read its file since.",
      "On the hub, run `bloat doctor`. If all is well there, get a new line from `bloat invite`.",
      fmt::format("Then run here: rm {} {} && bloat join {}", setup.file->path_word(),
                  shell_word(setup.file->key_path(setup.file->key_name()).string()),
                  setup.file->operand_word())};
  return finding;
}

Finding unanswered_udp(const std::string& name, const std::string& endpoint,
                       const SocketAddress& address) {
  const std::string ask_there = "On that host, run: bloat doctor";
  switch (knock(address)) {
    case TcpAnswer::accepted:
      return {
          fmt::format("UDP is blocked: {} at {} takes TCP connections, but no UDP answer comes.",
                      name, endpoint),
          {open_port_advice(endpoint),
           fmt::format("Or go round it, with `websocket = yes` under [peer.{}].", name)}};
    case TcpAnswer::refused:
      return {fmt::format("{} does not answer at {}, though its host is up: bloatd is not running "
                          "there, or UDP is blocked.",
                          name, endpoint),
              {ask_there, open_port_advice(endpoint)}};
    case TcpAnswer::none: break;
  }
  return {fmt::format("{} does not answer at {}: UDP is blocked, the host is down, or the address "
                      "is wrong.",
                      name, endpoint),
          {ask_there, open_port_advice(endpoint)}};
}

/// The size up to which the daemon sends on the way to `outer`.
std::size_t mtu_in_use(const Setup& setup, const SocketAddress& outer) {
  const Entry* entry = setup.config.general.find("link-mtu");
  const auto configured = entry != nullptr ? parse_decimal(entry->value) : std::nullopt;
  return configured.value_or(known_path_mtu(outer).value_or(0));
}

/// A path that drops large datagrams and sends no ICMP error lets a link form, and then stalls it.
void check_path_mtu(const Setup& setup, const TriedPeer& peer, Findings& findings) {
  constexpr std::size_t usually_safe_mtu = 1280;
  const std::size_t full_size = setup.daemon->status.mtu;
  if (peer.answers_ping && answers_ping({*peer.inner}, full_size, large_ping_tries)) return;

  std::optional<std::size_t> measured;
  const auto outer = look_up(peer.status.endpoint);
  if (outer && answers_ping(*outer, small_ping_size, small_ping_tries) &&
      !answers_ping(*outer, mtu_in_use(setup, *outer), small_ping_tries)) {
    // An ICMP error may have corrected the kernel's figure meanwhile.
    const std::size_t assumed = mtu_in_use(setup, *outer);
    if (!answers_ping(*outer, assumed, 1)) {
      measured = largest_answered_ping(*outer, small_ping_size, assumed);
    }
  }
  if (!measured && !peer.answers_ping) return;
  findings.push_back(
      {fmt::format("The path MTU to {} is {}: small packets pass, but large ones vanish.",
                   peer.status.name,
                   measured ? fmt::format("only {}, and no router says so", *measured)
                            : "smaller than it seems"),
       {fmt::format("Put `link-mtu = {}` at the top of {}, and likewise at the other end.",
                    measured.value_or(usually_safe_mtu), setup.where()),
        setup.restart_advice()}});
}

}  // namespace

Finding diagnose_silence(const Setup& setup, const TriedPeer& peer) {
  const std::string& name = peer.status.name;
  if (peer.status.handshake == "wrong_key") return wrong_key(setup, peer.status);
  const std::string endpoint = endpoint_of(setup, peer.status);
  const std::string& carrier = setup.daemon->status.carrier;
  if (carrier != "udp") {
    return {fmt::format("{} does not answer at {} over {}.", name, endpoint, carrier),
            {"On that host, run: bloat doctor"}};
  }
  const auto address = look_up(endpoint);
  if (!address) {
    return {fmt::format("The name in {}, where {} should be, cannot be looked up.", endpoint, name),
            {fmt::format("Check its spelling in {}, and try: getent hosts {}", setup.where(),
                         shell_word(endpoint.substr(0, endpoint.rfind(':'))))}};
  }
  if (!known_path_mtu(*address)) {
    return {fmt::format("This host has no route to {} at {}.", name, endpoint),
            {"Connect it to a network, and try: ip route get " + to_string(address->address)}};
  }
  return unanswered_udp(name, endpoint, *address);
}

void diagnose_path(const Setup& setup, const TriedPeer& peer, Findings& findings) {
  constexpr double noticeable_loss = 0.02;
  const PeerSnapshot& status = peer.status;
  if (status.path == "websocket" && peer.is_called) {
    findings.push_back(
        {fmt::format("UDP is blocked on the way to {}. The lab works over WebSocket, but more "
                     "slowly, and with no direct paths.",
                     status.name),
         {open_port_advice(endpoint_of(setup, status))}});
  }
  if (status.path == "websocket" || status.path == "hub") return;
  const std::size_t known = findings.size();
  check_path_mtu(setup, peer, findings);
  if (findings.size() == known && status.loss.value_or(0) >= noticeable_loss) {
    findings.push_back(
        {.what = fmt::format("{:.0f}% of the datagrams from {} are lost.",
                             status.loss.value_or(0) * 100, status.name),
         .advice =
             {"If the link is not simply full, put `repair = yes` in the files of both ends."},
         .is_problem = false});
  }
}

void diagnose_callers(const Setup& setup, Findings& findings) {
  if (const std::uint64_t failed = drops_for(setup, "handshake_failed"); failed > 0) {
    findings.push_back(
        {.what = fmt::format("Since the daemon started, {} failed, as with a wrong key.",
                             counted(failed, "handshake")),
         .advice = {"If a site cannot connect, run there: bloat doctor"},
         .is_problem = false});
  }
}

}  // namespace bloat::cli
