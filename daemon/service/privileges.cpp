#include "daemon/service/privileges.hpp"

#include <cap-ng.h>
#include <fmt/core.h>
#include <grp.h>
#include <pwd.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "bloat/base/decimal.hpp"
#include "bloat/base/text.hpp"
#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

const passwd* find_user(const std::string& user) {
  if (const passwd* entry = ::getpwnam(user.c_str())) return entry;
  const auto number = parse_decimal(user);
  return number && *number <= UINT32_MAX ? ::getpwuid(*number) : nullptr;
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
  if (capng_get_caps_process() != 0) return false;
  bool needs_change = false;
  for (unsigned capability = 0; capability <= CAP_LAST_CAP; ++capability) {
    const bool permitted = capng_have_capability(CAPNG_PERMITTED, capability) == 1;
    const bool kept = permitted && (capability == CAP_NET_ADMIN || capability == CAP_NET_RAW);
    const bool effective = capng_have_capability(CAPNG_EFFECTIVE, capability) == 1;
    needs_change |= permitted != kept || effective != kept;
  }
  // The systemd unit has done this already, and forbids the system call.
  if (!needs_change) return true;

  const auto holds = [](unsigned capability) {
    return capng_have_capability(CAPNG_PERMITTED, capability) == 1 ? CAPNG_ADD : CAPNG_DROP;
  };
  const capng_act_t admin = holds(CAP_NET_ADMIN);
  const capng_act_t raw = holds(CAP_NET_RAW);
  const auto sets = static_cast<capng_type_t>(CAPNG_EFFECTIVE | CAPNG_PERMITTED);
  capng_clear(CAPNG_SELECT_CAPS);
  return capng_update(admin, sets, CAP_NET_ADMIN) == 0 &&
         capng_update(raw, sets, CAP_NET_RAW) == 0 && capng_apply(CAPNG_SELECT_CAPS) == 0;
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
