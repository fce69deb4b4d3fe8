find_package(Threads REQUIRED)
pkg_check_modules(mnl REQUIRED IMPORTED_TARGET libmnl)

add_library(bloatd_system STATIC
  event_loop.cpp links.cpp moderated_watch.cpp netlink.cpp resolver.cpp routes.cpp)
target_link_libraries(bloatd_system PUBLIC bloatd_config bloatd_service PkgConfig::mnl
                                    PRIVATE Threads::Threads)
