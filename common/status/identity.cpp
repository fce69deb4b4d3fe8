#include "common/status/identity.hpp"

#include <fmt/core.h>
#include <linux/capability.h>
#include <unistd.h>

#include <charconv>
#include <filesystem>

#include "common/config/small_file.hpp"
#include "common/text/words.hpp"

namespace bloat {
namespace {

/// Empty if the process has gone, or is hidden from us.
std::string process_file(pid_t process, std::string_view name) {
  constexpr std::size_t limit = 1 << 20;
  return std::string(
      as_text(read_small_file(fmt::format("/proc/{}/{}", process, name), limit).contents));
}

/// The words after "NAME:" in /proc/PID/status.
std::vector<std::string_view> status_field(std::string_view status, std::string_view name) {
  const std::string label = fmt::format("\n{}:", name);
  const std::size_t start = status.find(label);
  if (start == std::string_view::npos) return {};
  const std::string_view rest = status.substr(start + label.size());
  return split_at_any(rest.substr(0, rest.find('\n')), " \t");
}

std::optional<uid_t> effective_user(std::string_view status) {
  const auto users = status_field(status, "Uid");
  const auto effective = users.size() > 1 ? parse_decimal(users[1]) : std::nullopt;
  return effective ? std::optional(static_cast<uid_t>(*effective)) : std::nullopt;
}

bool has_net_admin(std::string_view status, std::string_view set) {
  const auto words = status_field(status, set);
  if (words.empty()) return false;
  std::uint64_t capabilities = 0;
  std::from_chars(words[0].data(), words[0].data() + words[0].size(), capabilities, 16);
  return (capabilities >> CAP_NET_ADMIN & 1) != 0;
}

/// Every user has all capabilities in a user namespace of their own making.
bool shares_our_users(pid_t process) {
  return process_file(process, "uid_map") == process_file(::getpid(), "uid_map");
}

bool runs_bloatd(pid_t process) {
  std::error_code hidden;
  const auto program = std::filesystem::read_symlink(fmt::format("/proc/{}/exe", process), hidden);
  return program.filename() == "bloatd" || program.filename() == "bloatd (deleted)";
}

}  // namespace

bool may_be_daemon(const ucred& listener) {
  if (listener.uid == 0 || listener.pid == ::getpid()) return true;
  const std::string status = process_file(listener.pid, "status");
  if (effective_user(status) != listener.uid || !has_net_admin(status, "CapEff") ||
      !shares_our_users(listener.pid)) {
    return false;
  }
  // An impostor could leave its socket to a child and execute some program with file capabilities.
  // That does not give it ambient ones, which are what systemd grants.
  return has_net_admin(status, "CapAmb") || listener.uid == ::geteuid() ||
         runs_bloatd(listener.pid);
}

std::optional<uid_t> user_of_process(pid_t process) {
  return effective_user(process_file(process, "status"));
}

}  // namespace bloat
