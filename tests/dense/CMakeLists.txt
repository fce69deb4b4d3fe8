bloat_test(dense SOURCES dense_test.cpp samples_test.cpp load_gauge_test.cpp pacer_test.cpp
           LIBRARIES bloatd_core)
bloat_fuzzer(dense SOURCES dense_fuzzer.cpp)
