find_package(Threads REQUIRED)
pkg_check_modules(mnl REQUIRED IMPORTED_TARGET libmnl)

add_library(bloatd_system STATIC)
bloat_sources(bloatd_system)
target_link_libraries(bloatd_system PUBLIC bloatd_service PkgConfig::mnl
                                    PRIVATE Threads::Threads resolv)
