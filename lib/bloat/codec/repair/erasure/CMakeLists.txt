# Only the programs link this, so that users of libbloat do not need ISA-L.
if(BLOAT_PROGRAMS)
  pkg_check_modules(isal REQUIRED IMPORTED_TARGET libisal)
  add_library(bloat_erasure STATIC)
  bloat_sources(bloat_erasure)
  target_link_libraries(bloat_erasure PUBLIC bloat PRIVATE PkgConfig::isal)
endif()
