find_package(ZLIB REQUIRED)
target_link_libraries(bloat_trace PRIVATE ${ZLIB_LIBRARIES})
bloat_sources(bloat_trace)
