#include "daemon/service/privileges.hpp"

#include <fmt/core.h>
#include <grp.h>
#include <linux/capability.h>
#include <pwd.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <charconv>

#include "bloat/base/text.hpp"
#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

const passwd* find_user(const std::string& user) {
  if (const passwd* entry = ::getpwnam(user.c_str())) return entry;
  uid_t number = 0;
  const char* const end = user.data() + user.size();
  const auto [stop, error] = std::from_chars(user.data(), end, number);
  return error == std::errc{} && stop == end ? ::getpwuid(number) : nullptr;
}

bool become(const passwd& user) {
  if (::geteuid() == user.pw_uid) return true;
  const uid_t uid = user.pw_uid;
  const gid_t gid = user.pw_gid;
  const std::string name = user.pw_name;  // initgroups() may reuse the entry's storage.
  return ::prctl(PR_SET_KEEPCAPS, 1L, 0L, 0L, 0L) == 0 && ::initgroups(name.c_str(), gid) == 0 &&
         ::setresgid(gid, gid, gid) == 0 && ::setresuid(uid, uid, uid) == 0 &&
         ::prctl(PR_SET_KEEPCAPS, 0L, 0L, 0L, 0L) == 0;
}

bool keep_only_network_capabilities() {
  __user_cap_header_struct header{.version = _LINUX_CAPABILITY_VERSION_3};
  std::array<__user_cap_data_struct, _LINUX_CAPABILITY_U32S_3> sets{};
  if (::syscall(SYS_capget, &header, sets.data()) != 0) return false;
  const std::uint32_t kept =
      sets[0].permitted & (CAP_TO_MASK(CAP_NET_ADMIN) | CAP_TO_MASK(CAP_NET_RAW));
  // The systemd unit has done this already, and forbids the call.
  if (sets[0].permitted == kept && sets[0].effective == kept && sets[1].permitted == 0) return true;
  sets = {{{.effective = kept, .permitted = kept}}};
  return ::syscall(SYS_capset, &header, sets.data()) == 0;
}

}  // namespace

Result<void> drop_privileges(const std::string& user) {
  const passwd* entry = find_user(user);
  if (entry == nullptr) {
    return Error{fmt::format("there is no user \"{0}\" (create one with `useradd --system {0}`)",
                             printable(user))};
  }
  if (!become(*entry) || !keep_only_network_capabilities() ||
      ::prctl(PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L) != 0) {
    const Errno error{errno};
    return Error{fmt::format("cannot become user \"{}\": {} (start as root, or leave out --user)",
                             printable(user), to_string(error))};
  }
  return {};
}

}  // namespace bloat::daemon
