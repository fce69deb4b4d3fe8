find_package(Threads REQUIRED)
pkg_check_modules(microhttpd REQUIRED IMPORTED_TARGET libmicrohttpd)

# What `bloat status` needs.
add_library(bloatd_client STATIC client.cpp merge_metrics.cpp status_socket.cpp)
target_include_directories(bloatd_client PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(bloatd_client PUBLIC bloat fmt::fmt)

add_library(bloatd_control STATIC
  http_server.cpp mailbox.cpp server.cpp status_json.cpp status_metrics.cpp status_text.cpp)
target_link_libraries(bloatd_control PUBLIC bloatd_client bloatd_config
                                     PRIVATE PkgConfig::microhttpd Threads::Threads)
