add_library(bloatd_repair STATIC)
bloat_sources(bloatd_repair)
target_include_directories(bloatd_repair PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(bloatd_repair PUBLIC bloat_erasure)
