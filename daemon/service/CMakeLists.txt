find_package(spdlog REQUIRED)
pkg_check_modules(systemd REQUIRED IMPORTED_TARGET libsystemd)
pkg_check_modules(capng REQUIRED IMPORTED_TARGET libcap-ng)

add_library(bloatd_service STATIC)
bloat_sources(bloatd_service)
target_link_libraries(bloatd_service PUBLIC bloat_common PRIVATE spdlog::spdlog PkgConfig::systemd
                                     PkgConfig::capng)
