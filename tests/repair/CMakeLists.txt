bloat_test(repair SOURCES frames_test.cpp receiver_test.cpp adaptation_test.cpp
           LIBRARIES bloatd_repair)
bloat_fuzzer(repair SOURCES repair_fuzzer.cpp LIBRARIES bloatd_repair)
