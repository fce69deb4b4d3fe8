find_package(OpenSSL 3 REQUIRED)
bloat_test(daemon SOURCES network.cpp dtls_test.cpp loopback_test.cpp tables_test.cpp tunnel_test.cpp
           LIBRARIES bloatd_core OpenSSL::Crypto)
bloat_test(system THREADED SOURCES system_test.cpp LIBRARIES bloatd_system)
bloat_fuzzer(daemon SOURCES network.cpp daemon_fuzzer.cpp LIBRARIES bloatd_core)
