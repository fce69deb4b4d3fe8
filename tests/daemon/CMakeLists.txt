find_package(OpenSSL 3 REQUIRED)
file(GLOB suites CONFIGURE_DEPENDS *_test.cpp)
list(FILTER suites EXCLUDE REGEX "/system_test.cpp$")
bloat_test(daemon SOURCES network.cpp ${suites}
           LIBRARIES bloatd_core OpenSSL::SSL)
bloat_test(system THREADED SOURCES system_test.cpp LIBRARIES bloatd_system)
bloat_fuzzer(daemon SOURCES network.cpp daemon_fuzzer.cpp LIBRARIES bloatd_core)
bloat_fuzzer(dtls SOURCES dtls_fuzzer.cpp LIBRARIES bloatd_core)
