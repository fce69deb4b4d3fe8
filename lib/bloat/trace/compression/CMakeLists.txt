pkg_check_modules(compressors REQUIRED IMPORTED_TARGET GLOBAL zlib libzstd liblz4)
target_link_libraries(bloat_trace PRIVATE PkgConfig::compressors)
bloat_sources(bloat_trace)
