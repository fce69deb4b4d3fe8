pkg_check_modules(deflate REQUIRED IMPORTED_TARGET GLOBAL libdeflate)
target_link_libraries(bloat PRIVATE PkgConfig::deflate)
bloat_sources(bloat)
