find_package(spdlog REQUIRED)
pkg_check_modules(systemd REQUIRED IMPORTED_TARGET libsystemd)

add_library(bloatd_service STATIC log.cpp log_limiter.cpp notifier.cpp privileges.cpp)
target_include_directories(bloatd_service PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(bloatd_service PUBLIC bloat fmt::fmt PRIVATE spdlog::spdlog PkgConfig::systemd)
