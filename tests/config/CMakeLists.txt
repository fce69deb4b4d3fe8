bloat_test(config SOURCES file_test.cpp flags_test.cpp keys_test.cpp mistakes_test.cpp
                          net_test.cpp reload_test.cpp
           LIBRARIES bloatd_core)
bloat_fuzzer(config SOURCES config_fuzzer.cpp LIBRARIES bloatd_core)
