find_package(Threads REQUIRED)
pkg_check_modules(microhttpd REQUIRED IMPORTED_TARGET libmicrohttpd)

add_library(bloatd_control STATIC)
bloat_sources(bloatd_control)
target_link_libraries(bloatd_control PUBLIC bloatd_service
                                     PRIVATE PkgConfig::microhttpd Threads::Threads)
