find_package(fmt REQUIRED)
find_package(OpenSSL 3 REQUIRED)
pkg_check_modules(pcap REQUIRED IMPORTED_TARGET libpcap)

# All but main(), so that tests can run it.
add_library(bloatd_core STATIC)
bloat_sources(bloatd_core)
target_link_libraries(bloatd_core
  PUBLIC bloatd_control bloatd_recorder bloatd_repair bloatd_service bloatd_system
  PRIVATE OpenSSL::SSL PkgConfig::pcap)

# libipsec-mb protects records several times as fast as OpenSSL does, and exists only for x86-64.
option(BLOAT_IPSEC_MB "Protect DTLS records with libipsec-mb, if it is found" ON)
find_library(IPSEC_MB_LIBRARY IPSec_MB)
find_path(IPSEC_MB_INCLUDE_DIR intel-ipsec-mb.h)
if(BLOAT_IPSEC_MB AND IPSEC_MB_LIBRARY AND IPSEC_MB_INCLUDE_DIR)
  set_source_files_properties(carrier/dtls/aead_ipsec_mb.cpp PROPERTIES
    COMPILE_DEFINITIONS BLOAT_HAS_IPSEC_MB
    SKIP_UNITY_BUILD_INCLUSION ON  # Its header defines macros such as SHA1.
    SKIP_PRECOMPILE_HEADERS ON)
  target_include_directories(bloatd_core SYSTEM PRIVATE ${IPSEC_MB_INCLUDE_DIR})
  target_link_libraries(bloatd_core PRIVATE ${IPSEC_MB_LIBRARY})
else()
  message(STATUS "Without libipsec-mb: OpenSSL protects the DTLS records")
endif()

add_executable(bloatd main.cpp)
target_link_libraries(bloatd PRIVATE bloatd_core)
