find_package(fmt REQUIRED)
find_package(OpenSSL 3 REQUIRED)
pkg_check_modules(pcap REQUIRED IMPORTED_TARGET libpcap)

# All but main(), so that tests can run it.
add_library(bloatd_core STATIC)
bloat_sources(bloatd_core)
target_link_libraries(bloatd_core
  PUBLIC bloatd_control bloatd_recorder bloatd_repair bloatd_service bloatd_system
  PRIVATE OpenSSL::SSL PkgConfig::pcap)

add_executable(bloatd main.cpp)
target_link_libraries(bloatd PRIVATE bloatd_core)
