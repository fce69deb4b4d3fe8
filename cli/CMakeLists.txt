find_package(Boost REQUIRED COMPONENTS program_options)
find_package(fmt REQUIRED)
pkg_check_modules(pcap REQUIRED IMPORTED_TARGET libpcap)

add_executable(bloat_cli main.cpp)
bloat_sources(bloat_cli)
set_target_properties(bloat_cli PROPERTIES OUTPUT_NAME bloat)
target_include_directories(bloat_cli PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(bloat_cli PRIVATE
  bloat bloat_trace bloat_common Boost::program_options fmt::fmt PkgConfig::pcap)
