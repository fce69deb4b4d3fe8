#include "cli/doctor/diagnoses.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/command.hpp"
#include "cli/doctor/probes.hpp"
#include "cli/setup/invitation.hpp"
#include "cli/setup/service.hpp"
#include "common/config/values.hpp"
#include "common/net/url.hpp"

namespace bloat::cli {
namespace {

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

/// A key of the peer's section, or else the general one.
const Entry* peer_entry(const Setup& setup, const std::string& peer, std::string_view key) {
  const Section* section = setup.section_of(peer);
  const Entry* own = section != nullptr ? section->find(key) : nullptr;
  return own != nullptr ? own : setup.config.general.find(key);
}

/// Whether the peer has a URL in place of an endpoint, and so no UDP address.
bool is_websocket_only(const Setup& setup, const std::string& peer) {
  const Entry* endpoint = peer_entry(setup, peer, setup.config.peers.empty() ? "peer" : "endpoint");
  return endpoint != nullptr && parse_websocket_url(endpoint->value);
}

bool tries_websocket(const Setup& setup, const std::string& peer) {
  const Entry* websocket = peer_entry(setup, peer, "websocket");
  return websocket != nullptr && parse_switch(websocket->value) != false;
}

void add_websocket_advice(const Setup& setup, const std::string& peer, Finding& finding) {
  const auto unit = setup.file ? managed_unit(*setup.file) : std::nullopt;
  finding.advice.push_back("WebSocket does not get through; the daemon's log says why" +
                           (unit ? ": journalctl -eu " + *unit : "."));
  if (peer_entry(setup, peer, "proxy") != nullptr) return;
  finding.advice.push_back(fmt::format(
      "If this network has a web proxy, add `proxy = http://HOST:PORT` to {}.", setup.where()));
}

Finding unanswered_udp(const Setup& setup, const std::string& name, const std::string& endpoint,
                       const SocketAddress& address) {
  const TcpAnswer answer = try_tcp(address);
  Finding finding{.advice = {"On that host, run: bloat doctor", open_port_advice(endpoint)}};
  if (answer == TcpAnswer::accepted) {
    finding.what = fmt::format(
        "UDP is blocked: {} at {} takes TCP connections, but no UDP answer comes.", name, endpoint);
    finding.advice = {open_port_advice(endpoint)};
  } else if (answer == TcpAnswer::refused) {
    finding.what = fmt::format(
        "{} does not answer at {}, though its host is up: bloatd is not "
        "running there, or UDP is blocked.",
        name, endpoint);
  } else {
    finding.what = fmt::format(
        "{} does not answer at {}: UDP is blocked, the host is down, or the "
        "address is wrong.",
        name, endpoint);
  }
  if (tries_websocket(setup, name)) {
    add_websocket_advice(setup, name, finding);
  } else if (answer == TcpAnswer::accepted) {
    finding.advice.push_back(
        fmt::format("Or go round it, with `websocket = yes` under [peer.{}].", name));
  }
  return finding;
}

}  // namespace

Finding diagnose_silence(const Setup& setup, const ProbedPeer& peer) {
  const std::string& name = peer.status.name;
  if (peer.status.handshake == "wrong_key") return wrong_key(setup, peer.status);
  if (is_websocket_only(setup, name)) {
    Finding finding{fmt::format("{} does not answer at its URL.", name)};
    add_websocket_advice(setup, name, finding);
    return finding;
  }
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
  return unanswered_udp(setup, name, endpoint, *address);
}

void diagnose_path(const Setup& setup, const ProbedPeer& peer, Findings& findings) {
  constexpr double noticeable_loss = 0.02;
  constexpr std::uint64_t fewest_packets = 50;  // With fewer, the estimate of loss is mostly noise.
  const PeerSnapshot& status = peer.status;
  if (status.path == "websocket" && peer.is_called && !is_websocket_only(setup, status.name)) {
    findings.push_back(
        {fmt::format("UDP is blocked on the way to {}. The lab works over WebSocket, but more "
                     "slowly, and with no direct paths.",
                     status.name),
         {open_port_advice(endpoint_of(setup, status))}});
  }
  if (status.path == "websocket" || status.path == "hub") return;
  if (auto finding = diagnose_path_mtu(setup, peer)) {
    findings.push_back(std::move(*finding));
  } else if (status.received.packets >= fewest_packets &&
             status.loss.value_or(0) >= noticeable_loss) {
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
