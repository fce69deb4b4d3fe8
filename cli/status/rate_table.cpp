#include "cli/status/rate_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace bloat::cli {
namespace {

/// Per second. Absent at the first look, and when a counter has begun again.
using Rate = std::optional<double>;

Rate rate_of(std::uint64_t now, const std::uint64_t* before, double seconds) {
  if (before == nullptr || now < *before) return std::nullopt;
  return static_cast<double>(now - *before) / seconds;
}

struct PeerRates {
  const PeerSnapshot* peer;
  Rate octets_in;
  Rate octets_out;

  [[nodiscard]] double total() const { return octets_in.value_or(0) + octets_out.value_or(0); }
};

std::vector<PeerRates> peer_rates(const Snapshot& now, const Snapshot* before, double seconds) {
  std::map<std::string_view, const PeerSnapshot*> earlier;
  if (before != nullptr) {
    for (const PeerSnapshot& peer : before->peers) earlier[peer.name] = &peer;
  }
  std::vector<PeerRates> rates;
  for (const PeerSnapshot& peer : now.peers) {
    const PeerSnapshot* old = earlier[peer.name];
    rates.push_back({&peer,
                     rate_of(peer.received.octets, old ? &old->received.octets : nullptr, seconds),
                     rate_of(peer.sent.octets, old ? &old->sent.octets : nullptr, seconds)});
  }
  return rates;
}

std::string bit_rate_in_words(Rate octets) {
  if (!octets) return "-";
  constexpr std::array units{"bit/s", "kbit/s", "Mbit/s", "Gbit/s"};
  double amount = *octets * 8;
  std::size_t unit = 0;
  for (; amount >= 999.5 && unit + 1 < units.size(); amount /= 1000) ++unit;
  return fmt::format("{:.{}f} {}", amount, unit > 0 && amount < 99.95 ? 1 : 0, units[unit]);
}

std::string drops_in_words(const Snapshot& now, const Snapshot* before, double seconds) {
  std::vector<std::pair<double, std::string>> reasons;
  for (const auto& [reason, count] : now.drops) {
    if (count == 0) continue;
    const bool is_known = before != nullptr && before->drops.contains(reason);
    const double rate =
        rate_of(count, is_known ? &before->drops.at(reason) : nullptr, seconds).value_or(0);
    const std::string rising = rate > 0 ? fmt::format(" (+{:.0f}/s)", std::max(rate, 1.0)) : "";
    reasons.emplace_back(rate, fmt::format("{} {}{}", count, reason, rising));
  }
  // A narrow terminal cuts the line, so what is rising comes first.
  std::ranges::stable_sort(reasons, std::greater(), [](const auto& each) { return each.first; });
  std::string words;
  for (const auto& [rate, text] : reasons) words += (words.empty() ? "" : ", ") + text;
  return words.empty() ? "nothing" : words;
}

std::string path_in_words(const PeerSnapshot& peer) {
  if (peer.handshake == "wrong_key") return "wrong key";
  if (peer.path == "hub") return "via hub";  // Such a site has no session of its own.
  if (peer.session == "connecting" || !peer.last_heard_seconds) return "down";
  return peer.path.empty() ? "direct" : peer.path;
}

}  // namespace

std::string milliseconds_in_words(double seconds) {
  const double milliseconds = seconds * 1000;
  return fmt::format("{:.{}f} ms", milliseconds, milliseconds < 9.995 ? 2 : 0);
}

std::vector<std::string> rate_table(const Snapshot& now, const Snapshot* before,
                                    std::chrono::duration<double> elapsed, std::size_t max_peers) {
  const double seconds = elapsed.count();
  const auto total = [&](TrafficCount Snapshot::*way) {
    return bit_rate_in_words(
        rate_of((now.*way).octets, before != nullptr ? &(before->*way).octets : nullptr, seconds));
  };
  std::vector<std::string> lines{
      fmt::format("{}: {} over {}, in {}, out {}", now.interface, now.mode, now.carrier,
                  total(&Snapshot::received), total(&Snapshot::sent)),
      "dropped: " + drops_in_words(now, before, seconds)};

  std::vector<PeerRates> rates = peer_rates(now, before, seconds);
  if (rates.size() > max_peers) {
    std::ranges::stable_sort(rates, std::greater(), &PeerRates::total);
    rates.resize(max_peers);
  }
  const auto add_row = [&](const auto&... cells) {
    lines.push_back(fmt::format("{:<17.17} {:<9} {:>12} {:>12} {:>8} {:>6} {:>8}", cells...));
  };
  add_row("PEER", "PATH", "IN", "OUT", "RTT", "LOSS", "DROPS");
  for (const auto& [peer, octets_in, octets_out] : rates) {
    add_row(peer->name, path_in_words(*peer), bit_rate_in_words(octets_in),
            bit_rate_in_words(octets_out),
            peer->round_trip_seconds ? milliseconds_in_words(*peer->round_trip_seconds) : "-",
            peer->loss ? fmt::format("{:.1f}%", *peer->loss * 100) : "-",
            peer->dropped ? std::to_string(*peer->dropped) : "-");
  }
  if (rates.size() < now.peers.size()) {
    lines.push_back(fmt::format("and {} more with less traffic", now.peers.size() - rates.size()));
  }
  return lines;
}

}  // namespace bloat::cli
