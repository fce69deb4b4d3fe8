#include "daemon/daemon.hpp"

#include <csignal>

#include "bloat/simd/kernel.hpp"
#include "daemon/carrier/open_carrier.hpp"
#include "daemon/peers/names.hpp"
#include "daemon/service/log.hpp"
#include "daemon/service/privileges.hpp"

namespace bloat::daemon {
namespace {

using namespace std::chrono_literals;

constexpr Duration tick_period = 250ms;
constexpr auto retry_delay = 1ms;
/// Readiness waits so long for the peers' names, so that the first packet has somewhere to go.
constexpr auto first_lookup_patience = 1s;

std::string summary_of(const FixedSettings& fixed) {
  const std::string where = fixed.link.empty() ? "" : " on " + fixed.link;
  return fmt::format("{} is up: {} over {}{}{}", fixed.interface, to_string(fixed.mode),
                     to_string(fixed.carrier), where, fixed.keyed ? " with DTLS" : "");
}

}  // namespace

Daemon::Daemon(Loader loader, Settings settings)
    : loader_(std::move(loader)),
      fixed_(std::move(settings.fixed)),
      reloadable_(std::move(settings.reloadable)),
      signals_(loop_, {SIGTERM, SIGINT, SIGHUP}, std::bind_front(&Daemon::take_signal, this)),
      monitor_(loop_, [this] { follow_network(); }),
      resolver_(loop_, carrier_family(fixed_), std::bind_front(&Daemon::take_lookup, this)),
      ticker_(loop_, [this] { tick(); }),
      retry_timer_(loop_, [this] { retry(); }),
      device_(loop_, {fixed_.interface, layer_of(fixed_.mode), fixed_.offload},
              [this] { read_device(); }),
      interface_(netlink_, fixed_) {}

Result<void> Daemon::run() {
  if (auto started = start(); !started) return started;
  loop_.run();
  notifier_.stopping();
  return outcome_;
}

Result<void> Daemon::start() {
  peers_.configure(reloadable_);
  auto carrier = open_carrier(loop_, netlink_, fixed_, peers_, [this] { read_carrier(); });
  if (!carrier) return carrier.error();
  carrier_ = std::move(*carrier);
  tunnel_ = std::make_unique<Tunnel>(fixed_, device_, *carrier_, peers_,
                                     std::bind_front(&Interface::reach, &interface_));
  if (auto created = device_.create(); !created) return created;
  if (auto configured = configure_interface(); !configured) return configured;
  auto control = ControlServer::open(fixed_);
  if (!control) return control.error();
  control_ = std::make_unique<ControlServer>(std::move(*control));

  // Threads come after this, since each has capabilities of its own.
  if (!fixed_.user.empty()) {
    if (auto dropped = drop_privileges(fixed_.user); !dropped) return dropped;
  }
  if (auto tracing = apply_trace(reloadable_.trace); !tracing) return tracing;
  if (auto serving = control_->start(); !serving) return serving;
  control_watch_.emplace(loop_, control_->request_descriptor(),
                         [this] { control_->publish(status()); });

  if (is_gateway(fixed_.carrier) && !fixed_.keyed) {
    log::warning(
        "no key: anybody on the path can read and forge our packets "
        "(use --carrier udp with --key-file)");
  }
  // Finding each path now shows at once if there is none.
  for (const Peer* peer : peers_.all()) {
    if (peer->location) carrier_->max_datagram(*peer->location, loop_.now());
  }
  ticker_.repeat(std::min<Duration>(tick_period, notifier_.watchdog_period().value_or(1s)));
  tick();
  return {};
}

void Daemon::read_device() {
  tunnel_->read_device(loop_.now());
  watch_backlog();
}

void Daemon::read_carrier() {
  tunnel_->read_carrier(loop_.now());
  watch_backlog();
}

void Daemon::retry() {
  tunnel_->retry(loop_.now());
  watch_backlog();
}

/// A full queue on the link gives no event when it has room again, so we try by the clock.
void Daemon::watch_backlog() {
  if (tunnel_->backlogged()) retry_timer_.start_once(retry_delay);
}

void Daemon::tick() {
  const Time now = loop_.now();
  notifier_.feed_watchdog(now);
  if (peers_.revision() != routed_revision_) reconfigure_interface();
  for (const HostName& host : overdue_names(peers_, now)) resolver_.look_up(host);
  tunnel_->tick(now);
  watch_backlog();

  if (const auto& recorder = tunnel_->ledger().recorder) {
    if (const auto error = recorder->take_error()) log::error("{}", error->cause);
  }
  if (!ready_ && (resolver_.idle() || now - started_ >= first_lookup_patience)) {
    ready_ = true;
    log::info("{}", summary_of(fixed_));
    notifier_.ready(summary_of(fixed_));
  }
}

void Daemon::take_signal(int signal) {
  if (signal != SIGHUP) return loop_.stop();
  notifier_.reloading();
  const Result<void> reloaded = reload();
  ++(reloaded ? history_.reloads : history_.failed_reloads);
  if (reloaded) {
    log::info("reloaded");
  } else {
    log::error("{}; carrying on with the old settings", reloaded.error().cause);
  }
  notifier_.ready(summary_of(fixed_));
}

void Daemon::follow_network() {
  if (!device_.exists()) {
    log::warning("{} has been deleted; creating it again", fixed_.interface);
    outcome_ = device_.create();
    if (!outcome_) return loop_.stop();
  }
  carrier_->network_changed();
  reconfigure_interface();
}

void Daemon::take_lookup(const HostName& host, const Resolver::Answer& answer) {
  apply_lookup(peers_, host, answer);
  if (!ready_ || peers_.revision() != routed_revision_) tick();
}

Result<void> Daemon::reload() {
  Result<Reload> loaded = loader_.reload(fixed_);
  if (!loaded) return loaded.error();
  if (loaded->settings.trace != reloadable_.trace) {
    if (auto tracing = apply_trace(loaded->settings.trace); !tracing) return tracing;
  }
  reloadable_ = std::move(loaded->settings);
  log::set_level(reloadable_.log_level);
  for (const std::string_view key : loaded->needs_restart) {
    log::warning("{} has changed, which needs a restart", key);
  }
  peers_.configure(reloadable_);
  reconfigure_interface();
  tick();
  return {};
}

Result<void> Daemon::configure_interface() {
  routed_revision_ = peers_.revision();
  return interface_.configure(wanted_routes(fixed_, reloadable_.routes, peers_),
                              peers_.endpoints());
}

void Daemon::reconfigure_interface() {
  const Result<void> configured = configure_interface();
  const std::string trouble = configured ? "" : configured.error().cause;
  if (!configured && trouble != interface_trouble_) log::error("{}", trouble);
  interface_trouble_ = trouble;
}

Result<void> Daemon::apply_trace(const std::optional<TraceSettings>& trace) {
  std::unique_ptr<Recorder> recorder;
  if (trace) {
    auto opened = Recorder::open({trace->path, trace->file_size, trace->file_count,
                                  fixed_.interface, layer_of(fixed_.mode)});
    if (!opened) return opened.error();
    recorder = std::move(*opened);
  }
  std::swap(recorder, tunnel_->ledger().recorder);
  if (recorder) {
    history_.trace_records += recorder->written();
    history_.trace_records_lost += recorder->lost();
  }
  return {};
}

Status Daemon::status() {
  Status status = history_;
  status.settings = fixed_;
  status.framing = reloadable_.framing;
  status.vector_kernel = simd::active_kernel().name;
  status.uptime = std::chrono::floor<std::chrono::seconds>(loop_.now() - started_);
  tunnel_->report(status, loop_.now());
  status.drops.count(Drop::device_overflow, interface_.queue_drops());
  if (const auto& recorder = tunnel_->ledger().recorder) {
    status.trace_records += recorder->written();
    status.trace_records_lost += recorder->lost();
  }
  return status;
}

}  // namespace bloat::daemon
