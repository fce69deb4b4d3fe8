# What the daemon and the tool both use, beside the library. Not installed.
find_package(Boost REQUIRED COMPONENTS program_options)
find_package(fmt REQUIRED)

add_library(bloat_common STATIC)
target_include_directories(bloat_common PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(bloat_common PUBLIC bloat fmt::fmt PRIVATE Boost::program_options)
bloat_sources(bloat_common)
