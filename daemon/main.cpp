#include <csignal>
#include <cstdlib>
#include <exception>

#include "bloat/base/version.hpp"
#include "bloat/simd/kernel.hpp"
#include "daemon/carrier/drivers.hpp"
#include "daemon/daemon.hpp"
#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

int fail_with(int status, const Error& error) {
  log::error("{}", error.cause);
  return status;
}

int run_bloatd(const std::vector<std::string>& arguments) {
  Result<Loader> loader = Loader::from_arguments(arguments, carrier_types());
  if (!loader) return fail_with(exit_bad_configuration, loader.error());
  const Action action = loader->action();
  if (action == Action::show_help || action == Action::show_version) {
    fmt::print("{}", action == Action::show_help ? help_text(carrier_types())
                                                 : fmt::format("bloatd {}\n", version()));
    return EXIT_SUCCESS;
  }

  Result<Settings> settings = loader->load();
  if (!settings) return fail_with(exit_bad_configuration, settings.error());
  if (const auto kernel = simd::requested_kernel(); !kernel) {
    return fail_with(exit_bad_configuration, kernel.error());
  }
  for (const std::string& path : loader->unchecked_keys()) {
    log::warning("the key in {} is not checked, as this user may not read it", path);
  }
  if (action == Action::check_config) return EXIT_SUCCESS;

  log::set_level(settings->reloadable.log_level);
  // A log or a trace that cannot be written must not end the tunnel.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  const Result<void> outcome = Daemon(std::move(*loader), std::move(*settings)).run();
  return outcome ? EXIT_SUCCESS : fail_with(EXIT_FAILURE, outcome.error());
}

}  // namespace
}  // namespace bloat::daemon

int main(int argc, char** argv) {
  try {
    return bloat::daemon::run_bloatd({argv + 1, argv + argc});
  } catch (const std::exception& failure) {
    return bloat::daemon::fail_with(EXIT_FAILURE, {failure.what()});
  }
}
