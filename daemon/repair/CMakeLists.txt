pkg_check_modules(isal REQUIRED IMPORTED_TARGET libisal)

add_library(bloatd_repair STATIC)
bloat_sources(bloatd_repair)
target_include_directories(bloatd_repair PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(bloatd_repair PUBLIC bloat PRIVATE PkgConfig::isal)
