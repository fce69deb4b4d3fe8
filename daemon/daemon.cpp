#include "daemon/daemon.hpp"

#include <csignal>
#include <filesystem>

#include "bloat/simd/kernel.hpp"
#include "daemon/carrier/drivers.hpp"
#include "daemon/peers/names.hpp"
#include "daemon/routing/wanted_routes.hpp"
#include "daemon/service/log.hpp"
#include "daemon/service/privileges.hpp"
#include "daemon/system/local_addresses.hpp"

namespace bloat::daemon {
namespace {

using namespace std::chrono_literals;

constexpr Duration tick_period = 250ms;
constexpr auto retry_delay = 1ms;
/// Readiness waits this long for the peers' names, so that the first packet has somewhere to go.
constexpr auto first_lookup_patience = 1s;

std::string absolute_path(const std::string& path) {
  std::error_code ignored;
  return path.empty() ? path : std::filesystem::absolute(path, ignored).string();
}

std::string summary_of(const FixedSettings& fixed) {
  const std::string where = fixed.link.empty() ? "" : " on " + fixed.link;
  return fmt::format("{} is up: {} over {}{}{}", fixed.interface, to_string(fixed.mode),
                     fixed.carrier->name, where, fixed.keyed ? " with DTLS" : "");
}

}  // namespace

Daemon::Daemon(Loader loader, Settings settings)
    : loader_(std::move(loader)),
      fixed_(std::move(settings.fixed)),
      reloadable_(std::move(settings.reloadable)),
      signals_(loop_, {SIGTERM, SIGINT, SIGHUP}, std::bind_front(&Daemon::take_signal, this)),
      ticker_(loop_, [this] { tick(); }),
      retry_timer_(loop_, [this] { retry(); }) {}

Result<void> Daemon::run() {
  if (auto started = start(); !started) return started;
  if (outcome_) loop_.run();
  notifier_.stopping();
  return outcome_;
}

Result<void> Daemon::open_tunnel() {
  auto attachment = Attachment::open(loop_, netlink_, fixed_,
                                     {.readable = [this] { read_device(); },
                                      .network_changed = [this] { carrier_->network_changed(); },
                                      .link_changed = [this] { tick(); }});
  if (!attachment) return attachment.error();
  attachment_ = std::move(*attachment);

  const CarrierDriver& driver = driver_of(fixed_);
  auto carrier = driver.open(
      {loop_, netlink_, fixed_, peers_, attachment_->mark(), [this] { read_carrier(); }});
  if (!carrier) return carrier.error();
  carrier_ = std::move(*carrier);
  resolver_.emplace(loop_, driver.name_family(fixed_), attachment_->mark(),
                    std::bind_front(&Daemon::take_lookup, this));
  tunnel_ = std::make_unique<Tunnel>(
      fixed_, attachment_->device(), *carrier_, peers_,
      HostQueries{.reach = std::bind_front(&Attachment::reach, attachment_.get()),
                  .next_hop = std::bind_front(&Attachment::next_hop, attachment_.get()),
                  .local_addresses = [this] { return addresses_beside(fixed_.addresses); }});
  peers_.configure(reloadable_);
  return update_host();
}

Result<void> Daemon::start() {
  if (auto opened = open_tunnel(); !opened) return opened;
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

  if (!fixed_.carrier->on_link && !fixed_.keyed) {
    log::warning(
        "no key: anybody on the path can read and forge our packets "
        "(use --carrier udp with --key-file)");
  }
  // Finding each path now shows at once if there is none.
  for (const Peer* peer : peers_.all()) {
    if (peer->location) carrier_->max_datagram(*peer->location, loop_.now());
  }
  const Duration period = fixed_.port.empty() ? tick_period : LinkState::tick_period;
  ticker_.repeat(std::min<Duration>(period, notifier_.watchdog_period().value_or(1s)));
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
  stop_unless(update_host());
  stop_unless(attachment_->tick(now));
  if (!outcome_) return;
  for (const HostName& host : overdue_names(peers_, now)) resolver_->look_up(host);
  if (const std::optional<bool> port_is_up = attachment_->link_up()) {
    tunnel_->link_state().tick(*port_is_up, now);
    attachment_->set_far_link(tunnel_->link_state().far_end_is_up(now));
  }
  tunnel_->tick(now);
  watch_backlog();

  tracing_.reap();
  if (Recorder* recorder = tracing_.recorder()) {
    if (const auto error = recorder->take_error()) log::error("{}", error->cause);
  }
  if (!ready_ && (resolver_->idle() || now - started_ >= first_lookup_patience)) {
    ready_ = true;
    log::info("{}", summary_of(fixed_));
    notifier_.ready(summary_of(fixed_));
  }
}

void Daemon::take_signal(int signal) {
  if (signal != SIGHUP) return loop_.stop();
  notifier_.reloading();
  const Result<void> reloaded = reload();
  ++(reloaded ? reloads_ : failed_reloads_);
  if (reloaded) {
    log::info("reloaded");
  } else {
    log::error("{}; carrying on with the old settings", reloaded.error().cause);
  }
  notifier_.ready(summary_of(fixed_));
}

void Daemon::stop_unless(const Result<void>& outcome) {
  if (outcome || !outcome_) return;
  outcome_ = outcome;
  loop_.stop();
}

void Daemon::take_lookup(const HostName& host, const Resolver::Answer& answer) {
  apply_lookup(peers_, host, answer);
  if (!ready_ || peers_.locations_revision() != known_locations_) tick();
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
  tick();
  return {};
}

/// Tells the host where the peers are and which networks lie behind them, if either has changed.
Result<void> Daemon::update_host() {
  const std::uint64_t locations = peers_.locations_revision();
  if (std::exchange(known_locations_, locations) != locations) {
    if (auto checked = attachment_->check_underlay(peers_.endpoints()); !checked) return checked;
  }
  const std::uint64_t networks = peers_.networks_revision();
  if (std::exchange(known_networks_, networks) == networks) return {};
  return attachment_->set_routes(routes_into_tunnel(fixed_, reloadable_.routes, peers_));
}

Result<void> Daemon::apply_trace(const std::optional<TraceSettings>& trace) {
  std::optional<RecorderSettings> settings;
  if (trace) {
    settings = {trace->path, trace->file_size, trace->file_count, fixed_.interface,
                layer_of(fixed_.mode)};
  }
  Result<void> replaced = tracing_.replace(settings);
  tunnel_->ledger().recorder = tracing_.recorder();
  return replaced;
}

Status Daemon::status() {
  Status status{.reloads = reloads_,
                .failed_reloads = failed_reloads_,
                .trace_records = tracing_.written(),
                .trace_records_lost = tracing_.lost()};
  status.settings = fixed_;
  status.framing = reloadable_.framing;
  status.vector_kernel = simd::active_kernel().name;
  status.uptime = std::chrono::floor<std::chrono::seconds>(loop_.now() - started_);
  status.config_path = absolute_path(loader_.config_path());
  tunnel_->report(status, loop_.now());
  status.drops.count(Drop::device_overflow, attachment_->queue_drops());
  return status;
}

}  // namespace bloat::daemon
