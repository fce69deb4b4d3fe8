find_package(fmt REQUIRED)

add_library(bloat STATIC)
add_library(bloat::bloat ALIAS bloat)
target_compile_features(bloat PUBLIC cxx_std_20)
target_link_libraries(bloat PRIVATE fmt::fmt)

# The installed headers. Each folder adds its own to this set; all others are internal.
target_sources(bloat PUBLIC FILE_SET HEADERS BASE_DIRS ${PROJECT_SOURCE_DIR}/lib)

foreach(folder base simd packet vocabulary xml stream hessian jsonb convert codec)
  add_subdirectory(${folder})
endforeach()
