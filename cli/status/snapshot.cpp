#include "cli/status/snapshot.hpp"

#include <algorithm>
#include <filesystem>

#include "bloat/base/text.hpp"
#include "bloat/jsonb/value.hpp"
#include "common/status/client.hpp"

namespace bloat::cli {
namespace {

/// The member called `key` if it is a T, and else an empty T.
template <class T>
const T& member(const jsonb::Value& object, std::string_view key) {
  static const T absent{};
  const jsonb::Value* value = object.find(key);
  const T* held = value != nullptr ? value->get<T>() : nullptr;
  return held != nullptr ? *held : absent;
}

std::string text_member(const jsonb::Value& object, std::string_view key) {
  return printable(member<std::string>(object, key), 300);
}

std::uint64_t count_member(const jsonb::Value& object, std::string_view key) {
  return static_cast<std::uint64_t>(member<std::int64_t>(object, key));
}

std::optional<double> real_member(const jsonb::Value& object, std::string_view key) {
  const jsonb::Value* value = object.find(key);
  if (value == nullptr) return std::nullopt;
  if (const auto* whole = value->get<std::int64_t>()) return static_cast<double>(*whole);
  const auto* real = value->get<double>();
  return real != nullptr ? std::optional(*real) : std::nullopt;
}

std::vector<Prefix> prefixes_member(const jsonb::Value& object, std::string_view key) {
  std::vector<Prefix> prefixes;
  for (const jsonb::Value& item : member<jsonb::Array>(object, key)) {
    const auto* text = item.get<std::string>();
    if (const auto prefix = Prefix::parse(text != nullptr ? *text : "")) {
      prefixes.push_back(*prefix);
    }
  }
  return prefixes;
}

TrafficCount traffic_member(const jsonb::Value& object, std::string_view key) {
  const jsonb::Value* traffic = object.find(key);
  if (traffic == nullptr) return {};
  return {count_member(*traffic, "packets"), count_member(*traffic, "octets")};
}

PeerSnapshot peer_snapshot(const jsonb::Value& peer) {
  return {.name = text_member(peer, "name"),
          .endpoint = text_member(peer, "endpoint"),
          .allowed_ips = prefixes_member(peer, "allowed_ips"),
          .learned_ips = prefixes_member(peer, "learned_ips"),
          .session = text_member(peer, "session"),
          .handshake = text_member(peer, "handshake"),
          .path = text_member(peer, "path"),
          .last_heard_seconds = real_member(peer, "last_heard_seconds"),
          .round_trip_seconds = real_member(peer, "round_trip_seconds"),
          .loss = real_member(peer, "loss"),
          .dropped = peer.find("dropped") != nullptr ? std::optional(count_member(peer, "dropped"))
                                                     : std::nullopt,
          .received = traffic_member(peer, "received"),
          .sent = traffic_member(peer, "sent")};
}

Result<Snapshot> parse_snapshot(const StatusPage& page) {
  const auto values = jsonb::read_values(Input(as_octets(page.body)));
  if (!values) return Error{values.error().message("the daemon's status")};
  if (values->empty()) return Error{"the daemon's status is empty"};
  const jsonb::Value& status = values->front();
  Snapshot snapshot{.process = page.process,
                    .config = member<std::string>(status, "config"),
                    .interface = text_member(status, "interface"),
                    .mode = text_member(status, "mode"),
                    .carrier = text_member(status, "carrier"),
                    .addresses = prefixes_member(status, "addresses"),
                    .mtu = count_member(status, "mtu"),
                    .received = traffic_member(status, "received"),
                    .sent = traffic_member(status, "sent")};
  for (const auto& [reason, count] : member<jsonb::Object>(status, "drops")) {
    if (const auto* whole = count.get<std::int64_t>()) snapshot.drops[printable(reason)] = *whole;
  }
  for (const jsonb::Value& peer : member<jsonb::Array>(status, "peers")) {
    snapshot.peers.push_back(peer_snapshot(peer));
  }
  return snapshot;
}

}  // namespace

const PeerSnapshot* Snapshot::find_peer(std::string_view name) const {
  const auto found = std::ranges::find(peers, name, &PeerSnapshot::name);
  return found != peers.end() ? &*found : nullptr;
}

bool Snapshot::runs_file(const std::string& path) const {
  std::error_code missing;
  return std::filesystem::equivalent(config, path, missing);
}

Result<std::vector<Snapshot>> take_snapshots(const std::vector<StatusListener>& daemons) {
  const auto pages = fetch_pages(daemons, json_path);
  if (!pages) return pages.error();
  std::vector<Snapshot> snapshots;
  for (const StatusPage& page : *pages) {
    auto snapshot = parse_snapshot(page);
    if (!snapshot) return snapshot.error();
    snapshots.push_back(std::move(*snapshot));
  }
  return snapshots;
}

Result<Snapshot> take_snapshot(const StatusListener& daemon) {
  auto snapshots = take_snapshots({daemon});
  if (!snapshots) return snapshots.error();
  return std::move(snapshots->front());
}

std::optional<RunningDaemon> daemon_running(const std::string& path) {
  const auto listeners = find_listeners();
  if (!listeners) return std::nullopt;
  for (const StatusListener& daemon : listeners->daemons) {
    auto status = take_snapshot(daemon);
    if (status && status->runs_file(path)) return RunningDaemon{daemon, std::move(*status)};
  }
  return std::nullopt;
}

}  // namespace bloat::cli
