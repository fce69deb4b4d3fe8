find_package(Threads REQUIRED)

add_library(bloatd_recorder STATIC)
bloat_sources(bloatd_recorder)
target_include_directories(bloatd_recorder PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(bloatd_recorder PUBLIC bloat PRIVATE bloat_trace Threads::Threads)
