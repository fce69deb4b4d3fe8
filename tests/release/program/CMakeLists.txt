# A project of its own that uses the library, in either of two ways:
#   cmake -S examples -B out                        with the one that is installed
#   cmake -S examples -B out -DBLOAT_GIT_URL=URL    with one that it fetches and builds
cmake_minimum_required(VERSION 3.25)
project(bloat_example LANGUAGES CXX)

if(BLOAT_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(bloat GIT_REPOSITORY ${BLOAT_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(bloat)
else()
  find_package(bloat 0.1 REQUIRED)
endif()

add_executable(round_trip round_trip.cpp)
target_link_libraries(round_trip PRIVATE bloat::bloat)
