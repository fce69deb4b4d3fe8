cmake_minimum_required(VERSION 3.25)
project(bloat VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "IP, TCP and UDP as XML (RFC 3252)")

# As a subproject only the library is built, so only the library's dependencies are needed.
option(BLOAT_PROGRAMS "Build bloatd and bloat" ${PROJECT_IS_TOP_LEVEL})
option(BLOAT_TESTS "Build the tests" OFF)
option(BLOAT_BENCHMARKS "Build the benchmarks" OFF)
option(BLOAT_FUZZERS "Build the libFuzzer targets (needs clang)" OFF)
option(BLOAT_WERROR "Treat warnings as errors" OFF)
set(BLOAT_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize=")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/compiler.cmake)
include(cmake/embed.cmake)
find_package(PkgConfig REQUIRED)

add_subdirectory(lib/bloat)
if(BLOAT_PROGRAMS)
  bloat_add_folders(lib/bloat/trace daemon cli)
endif()
if(BLOAT_TESTS OR BLOAT_FUZZERS OR BLOAT_BENCHMARKS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(BLOAT_BENCHMARKS)
  bloat_add_folders(bench)
endif()
include(cmake/install.cmake OPTIONAL)
