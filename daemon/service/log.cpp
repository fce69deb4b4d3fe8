#include "daemon/service/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <sys/stat.h>
#include <syslog.h>
#include <unistd.h>

#include <atomic>
#include <mutex>
#include <system_error>

#include "bloat/base/text.hpp"
#include "daemon/service/log_limiter.hpp"

namespace bloat::daemon {

namespace log {
namespace {

constexpr std::size_t longest_log_line = 1000;

struct LevelStyle {
  spdlog::level::level_enum level;
  int priority;
};
constexpr std::array<LevelStyle, 4> level_styles{{{spdlog::level::err, LOG_ERR},
                                                  {spdlog::level::warn, LOG_WARNING},
                                                  {spdlog::level::info, LOG_INFO},
                                                  {spdlog::level::debug, LOG_DEBUG}}};

// The variable is inherited, so it counts only if it describes our own standard error.
bool stderr_is_journal() {
  const char* stream = std::getenv("JOURNAL_STREAM");
  struct stat file {};
  return stream != nullptr && ::fstat(STDERR_FILENO, &file) == 0 &&
         stream == fmt::format("{}:{}", file.st_dev, file.st_ino);
}

struct LogState {
  LogState() {
    logger.set_level(spdlog::level::debug);
    logger.set_pattern(to_journal ? "%v" : "%n: %l: %v");
  }

  const bool to_journal = stderr_is_journal();
  spdlog::logger logger{"bloatd", std::make_shared<spdlog::sinks::stderr_sink_mt>()};
  std::atomic<LogLevel> level = LogLevel::info;
  std::mutex limiter_mutex;
  LogLimiter limiter;
};

// One for the process, as standard error is.
LogState& log_state() {
  static LogState state;
  return state;
}

}  // namespace

void set_level(LogLevel level) { log_state().level = level; }

std::optional<std::uint64_t> detail::admit(LogLevel level, const char* format) {
  LogState& state = log_state();
  if (level > state.level.load(std::memory_order_relaxed)) return std::nullopt;
  const std::lock_guard lock(state.limiter_mutex);
  return state.limiter.admit(format, std::chrono::steady_clock::now());
}

void detail::write(LogLevel level, std::uint64_t suppressed, fmt::string_view format,
                   fmt::format_args arguments) {
  LogState& state = log_state();
  const LevelStyle style = level_styles[static_cast<std::size_t>(level)];
  std::string line = state.to_journal ? fmt::format("<{}>", style.priority) : "";
  line += printable(fmt::vformat(format, arguments), longest_log_line);
  if (suppressed > 0) line += fmt::format(" ({} similar messages were left out)", suppressed);
  state.logger.log(style.level, spdlog::string_view_t(line));
}

}  // namespace log
}  // namespace bloat::daemon
