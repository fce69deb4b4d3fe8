bloat_test(mesh SOURCES loop_test.cpp messages_test.cpp path_state_test.cpp signals_test.cpp
           LIBRARIES bloatd_core)
bloat_fuzzer(notice SOURCES notice_fuzzer.cpp LIBRARIES bloatd_core)
