# Not installed: the tool and the daemon share it.
find_package(fmt REQUIRED)

add_library(bloat_trace STATIC)
target_link_libraries(bloat_trace PUBLIC bloat fmt::fmt)
bloat_sources(bloat_trace)
